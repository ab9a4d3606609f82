import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { PREFIX_FOLDER } from "../../context/home-layout.js";
import { parentOf } from "../../package/mapping/relative-path.js";
import { ClydeError } from "../../system/error.js";
import { inspect } from "../../system/files.js";
import { isProgramFile } from "../own-files.js";
import { type Ownership, shownPath } from "../ownership.js";

export interface PathOwner {
  name: string;
  version: string;
}

export interface ReserveOptions {
  takeOver?: boolean;
  /** Whether the file at this path, which no package owns, may be replaced all the same. */
  adopts?: (path: string) => boolean;
}

/** Hands out locations for one transaction, and refuses any that someone else would lose. */
export class Reservations {
  readonly newFolders: string[] = [];
  private readonly files = new Map<string, { holder: PathOwner; location: string }>();
  private readonly folders = new Map<string, { holder: PathOwner; isNew: boolean }>();

  constructor(
    private readonly context: Context,
    private readonly ownership: Ownership,
    /** Whether the transaction takes away the owned file at a location. */
    private readonly isVacated: (location: string) => boolean,
    /** Whether a folder is ours, and needed by no package that stays. */
    private readonly isDisposable: (location: string) => boolean,
  ) {}

  hasFile(location: string): boolean {
    return this.files.has(this.ownership.identity(location));
  }

  /** Whether the file at a location is replaced in place. One whose name changes case is removed first. */
  replaces(location: string): boolean {
    return this.files.get(this.ownership.identity(location))?.location === location;
  }

  hasFolder(location: string): boolean {
    return this.folders.has(this.ownership.identity(location));
  }

  /** Tells whether a file is there now, which will be replaced. */
  reserveFile(location: string, holder: PathOwner, options: ReserveOptions = {}): boolean {
    const identity = this.ownership.identity(location);
    const rival = (this.files.get(identity) ?? this.folders.get(identity))?.holder;
    if (rival) throw reservedTwice(location, holder, rival);
    const inNewFolder = this.reserveFolder(parentOf(location), holder);
    const owned = this.ownership.at(location);
    if (owned && !this.isVacated(location) && !options.takeOver)
      throw ownedByOther(location, holder, owned.owner, true);
    const stats = inNewFolder ? undefined : inspect(this.absolute(location));
    if (isProgramFile(shownPath(location))) throw ownedByProgram(location);
    const mayGo = (): boolean => owned !== undefined || options.adopts?.(this.absolute(location)) === true;
    if (stats && !(stats.isDirectory() ? this.willEmpty(location) : mayGo())) throw this.inTheWay(location);
    this.files.set(identity, { holder, location });
    const isRespelled = owned !== undefined && owned.location !== location && this.isVacated(location);
    return stats !== undefined && !stats.isDirectory() && !isRespelled;
  }

  /** Tells whether the folder will be created. */
  reserveFolder(location: string, holder: PathOwner): boolean {
    if (location === PREFIX_FOLDER || location === "db") return false;
    const identity = this.ownership.identity(location);
    const known = this.folders.get(identity);
    if (known) return known.isNew;
    const rival = this.files.get(identity)?.holder;
    if (rival) throw reservedTwice(location, holder, rival);
    const inNewFolder = this.reserveFolder(parentOf(location), holder);
    const owned = this.ownership.at(location);
    if (owned && !this.isVacated(location)) throw ownedByOther(location, holder, owned.owner, false);
    const stats = inNewFolder ? undefined : inspect(this.absolute(location));
    // Even a link to a folder is refused: writing through it would leave the prefix.
    if (stats?.isSymbolicLink() && !owned) throw linkedFolder(location, this.absolute(location));
    if (stats && !stats.isDirectory() && !owned) throw this.inTheWay(location);
    const isNew = !stats?.isDirectory();
    if (isNew) this.newFolders.push(location);
    this.folders.set(identity, { holder, isNew });
    return isNew;
  }

  private willEmpty(folder: string): boolean {
    return this.isDisposable(folder) && this.firstStaying(folder) === undefined;
  }

  private firstStaying(folder: string): string | undefined {
    for (const entry of readdirSync(this.absolute(folder), { withFileTypes: true })) {
      const location = `${folder}/${entry.name}`;
      if (entry.isDirectory() ? !this.willEmpty(location) : !this.isVacated(location)) {
        return (entry.isDirectory() && this.firstStaying(location)) || location;
      }
    }
    return undefined;
  }

  private inTheWay(location: string): ClydeError {
    const inside = inspect(this.absolute(location))?.isDirectory() ? this.firstStaying(location) : undefined;
    const owner = inside && this.ownership.at(inside)?.owner;
    if (owner) {
      return new ClydeError(
        "conflict",
        `${shownPath(location)} is a folder that holds files of ${owner.name} ${owner.version}`,
        {
          hint: `run \`clyde uninstall ${owner.name}\` first`,
        },
      );
    }
    return new ClydeError(
      "conflict",
      `${shownPath(location)} already exists and belongs to you, the user, not to a package`,
      {
        hint: `move ${this.absolute(location)} away, then try again`,
      },
    );
  }

  private absolute(location: string): string {
    return join(this.context.home.root, location);
  }
}

function ownedByOther(
  location: string,
  holder: PathOwner,
  owner: PathOwner,
  canTakeOver: boolean,
): ClydeError {
  const takeOver = canTakeOver ? `, or \`clyde install ${holder.name} --take-over\`` : " first";
  return new ClydeError("conflict", `${shownPath(location)} belongs to ${owner.name} ${owner.version}`, {
    hint: `run \`clyde uninstall ${owner.name}\`${takeOver}`,
  });
}

function reservedTwice(location: string, holder: PathOwner, rival: PathOwner): ClydeError {
  if (rival.name !== holder.name) return ownedByOther(location, holder, rival, true);
  return new ClydeError("mapping", `two of its files would both be ${shownPath(location)}`, {
    hint: "map one of them elsewhere; on this file system, names that differ only by case may be the same",
  });
}

function linkedFolder(location: string, absolute: string): ClydeError {
  return new ClydeError(
    "conflict",
    `${shownPath(location)} is a link that belongs to you, the user, and clyde does not write through links`,
    {
      hint: `put a real folder at ${absolute}, or move the link away, then try again`,
    },
  );
}

function ownedByProgram(location: string): ClydeError {
  return new ClydeError("conflict", `${shownPath(location)} belongs to clyde itself`, {
    hint: "map that file to another name in the package file",
  });
}
