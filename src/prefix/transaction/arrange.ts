import { join } from "node:path";
import type { Context } from "../../context/context.js";
import type { Resolution } from "../../package/resolution.js";
import { type ClydeError, toClydeError } from "../../system/error.js";
import { inspect } from "../../system/files.js";
import { copyEntry } from "../../system/move-file.js";
import type { Installed } from "../database.js";
import { indexLineOf } from "../database.js";
import { hasContent } from "../file-state.js";
import { inPrefix, isShelved, type Ownership, onShelf } from "../ownership.js";
import type { StagedPackage } from "../stage/stage-package.js";
import type { StagingArea } from "../stage/staging-area.js";
import { type PathOwner, Reservations, type ReserveOptions } from "./reservations.js";
import type { Transaction } from "./transaction.js";

export interface Movements {
  arrivals: readonly StagedPackage[];
  departures: readonly string[];
  /** Packages whose files stay as they are. */
  marks: readonly Pick<Installed, "name" | "origin" | "depends" | "provides">[];
  takeOver: boolean;
}

export type Arrangement = { transaction: Transaction } | { blocked: string; error: ClydeError };

/** Works out every rename of a transaction and finds any conflict, before the prefix is touched. */
export function arrange(
  context: Context,
  ownership: Ownership,
  area: StagingArea,
  movements: Movements,
): Arrangement {
  const arranger = new Arranger(context, ownership, area, movements);
  // Packages with shelved files go last, when it is known whether those paths have come free.
  const hasShelved = ({ resolution }: StagedPackage): number =>
    Number(ownership.database.packages.get(resolution.name)?.shelved !== undefined);
  for (const arrival of movements.arrivals.toSorted((a, b) => hasShelved(a) - hasShelved(b))) {
    try {
      arranger.admit(arrival);
    } catch (error) {
      return { blocked: arrival.resolution.name, error: toClydeError(error) };
    }
  }
  for (const { resolution } of movements.arrivals) warnOfMissingExtras(context, resolution);
  return { transaction: arranger.finish() };
}

function warnOfMissingExtras({ report }: Context, { name, extraFiles, extraContent }: Resolution): void {
  const missing = extraContent.length === 0 ? Object.keys(extraFiles) : [];
  if (missing.length > 0)
    report({
      type: "warning",
      message: `${name} has no extra_files folder, so it goes without ${missing.join(", ")}`,
    });
}

class Arranger {
  private readonly id: number;
  private readonly leaving: Set<string>;
  /** By identity, each with its location. */
  private readonly ourFolders = new Map<string, string>();
  private readonly stayingFolders = new Set<string>();
  private readonly reservations: Reservations;
  private readonly packages: Transaction["packages"];
  private readonly records: Transaction["records"] = new Map();
  private readonly puts: Transaction["puts"] = [];
  private readonly removals: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly ownership: Ownership,
    private readonly area: StagingArea,
    private readonly movements: Movements,
  ) {
    this.id = ownership.database.transaction + 1;
    this.leaving = new Set([
      ...movements.departures,
      ...movements.arrivals.map(({ resolution }) => resolution.name),
    ]);
    this.packages = new Map([...ownership.database.packages].filter(([name]) => !this.leaving.has(name)));
    for (const mark of movements.marks) this.amend(mark.name, mark);
    for (const [name, { folders }] of ownership.records) {
      for (const folder of folders) {
        const identity = ownership.identity(inPrefix(folder));
        this.ourFolders.set(identity, inPrefix(folder));
        if (!this.leaving.has(name)) this.stayingFolders.add(identity);
      }
    }
    this.reservations = new Reservations(
      context,
      ownership,
      (location) => this.isVacated(location),
      (folder) => this.isDisposable(folder),
    );
  }

  admit({ resolution, files, folders }: StagedPackage): void {
    const { name } = resolution;
    const previous = this.ownership.database.packages.get(name);
    const ownFolders = [...new Set(folders)].filter(
      (folder) =>
        this.reservations.reserveFolder(inPrefix(folder), resolution) ||
        this.ourFolders.has(this.ownership.identity(inPrefix(folder))),
    );
    const shelved: [string, number][] = [];
    for (const { record, staged } of files) {
      if (
        previous &&
        isShelved(previous, record.path) &&
        !this.movements.takeOver &&
        !(this.isFree(record.path) && this.isNextInLine(previous, record.path))
      ) {
        shelved.push([record.path, previous.shelved?.[record.path] as number]);
        this.put(onShelf(name, record.path), staged, resolution);
      } else {
        // A tool that updated itself has already put some of the next release's files in place.
        const adopts = (path: string): boolean =>
          previous !== undefined && hasContent(record, path, this.context.host.platform);
        this.put(inPrefix(record.path), staged, resolution, { takeOver: this.movements.takeOver, adopts });
        this.shelveOwnerOf(inPrefix(record.path));
      }
    }
    const record = { resolution, files: files.map((file) => file.record), folders: ownFolders };
    this.records.set(name, record);
    this.packages.set(name, indexLineOf(record, this.id));
    this.setShelved(name, shelved);
  }

  finish(): Transaction {
    this.giveBackFreedPaths();
    for (const { owner, location } of this.ownership.all()) {
      if (this.leaving.has(owner.name) && !this.reservations.replaces(location)) this.removals.push(location);
    }
    const oldFolders = [...this.ourFolders.values()].filter(
      (folder) => this.isDisposable(folder) && !this.reservations.hasFolder(folder),
    );
    const { packages, records, removals, puts } = this;
    return {
      packages,
      records,
      removals,
      oldFolders: oldFolders.sort().reverse(),
      newFolders: this.reservations.newFolders,
      puts,
    };
  }

  private shelveOwnerOf(location: string): void {
    const owned = this.ownership.at(location);
    if (!owned || this.leaving.has(owned.owner.name)) return;
    const { owner, file } = owned;
    this.move(location, onShelf(owner.name, file.path), owner);
    this.setShelved(owner.name, [
      ...Object.entries(this.packages.get(owner.name)?.shelved ?? {}),
      [file.path, this.id],
    ]);
    this.context.report({
      type: "notice",
      message: `Taking ${file.path} over from ${owner.name} ${owner.version}`,
    });
  }

  /** Of several packages that lost a path, the last to lose it gets it back. */
  private giveBackFreedPaths(): void {
    const waiting = [...this.packages.values()]
      .filter(({ name }) => !this.leaving.has(name))
      .flatMap((owner) =>
        Object.entries(owner.shelved ?? {}).map(([path, since]) => ({ owner, path, since })),
      );
    for (const { owner, path } of waiting.sort((a, b) => b.since - a.since)) {
      if (!this.isFree(path)) continue;
      this.move(onShelf(owner.name, path), inPrefix(path), owner);
      this.removals.push(onShelf(owner.name, path));
      this.setShelved(
        owner.name,
        Object.entries(this.packages.get(owner.name)?.shelved ?? {}).filter(([other]) => other !== path),
      );
      this.context.report({
        type: "notice",
        message: `Giving ${path} back to ${owner.name} ${owner.version}`,
      });
    }
  }

  private move(from: string, to: string, holder: PathOwner): void {
    const source = join(this.context.home.root, from);
    if (!inspect(source)) return;
    const staged = this.area.nextPath();
    // A copy, not a link, so that a later edit cannot reach the history.
    copyEntry(source, staged);
    this.put(to, staged, holder);
  }

  private put(location: string, staged: string, holder: PathOwner, options: ReserveOptions = {}): void {
    this.puts.push({
      location,
      staged,
      replaces: this.reservations.reserveFile(location, holder, options),
    });
  }

  private isFree(path: string): boolean {
    const location = inPrefix(path);
    if (this.reservations.hasFile(location) || this.reservations.hasFolder(location)) return false;
    return this.ownership.at(location)
      ? this.isVacated(location)
      : !inspect(join(this.context.home.root, location));
  }

  /** A path that comes free goes to an arrival that holds it or is new to it, else to the last that lost it. */
  private isNextInLine(waiting: Installed, path: string): boolean {
    const identity = this.ownership.identity(path);
    const isSame = (other: string): boolean => this.ownership.identity(other) === identity;
    const lostAt = (name: string): number | undefined =>
      Object.entries(this.ownership.database.packages.get(name)?.shelved ?? {}).find(([other]) =>
        isSame(other),
      )?.[1];
    const ranks = [
      ...[...this.packages.keys()].filter((name) => !this.leaving.has(name)).map((name) => lostAt(name) ?? 0),
      ...this.movements.arrivals
        .filter(({ files }) => files.some(({ record }) => isSame(record.path)))
        .map(({ resolution }) => lostAt(resolution.name) ?? Number.POSITIVE_INFINITY),
    ];
    return lostAt(waiting.name) === Math.max(...ranks);
  }

  private isVacated(location: string): boolean {
    return this.leaving.has(this.ownership.at(location)?.owner.name ?? "");
  }

  private isDisposable(folder: string): boolean {
    const identity = this.ownership.identity(folder);
    return this.ourFolders.has(identity) && !this.stayingFolders.has(identity);
  }

  private setShelved(name: string, entries: [string, number][]): void {
    this.amend(name, { shelved: entries.length > 0 ? Object.fromEntries(entries) : undefined });
  }

  private amend(name: string, fields: Partial<Installed>): void {
    this.packages.set(name, { ...(this.packages.get(name) as Installed), ...fields });
  }
}
