import type { LockedPackage, Lockfile } from "../../manifest/lockfile/lockfile.js";
import { entryKey, type Manifest, type ManifestEntry } from "../../manifest/manifest.js";
import type { PackageLocator } from "../../package/request.js";
import { isFrom } from "../../sources/lockfile-source.js";
import type { FoundPackage } from "../../sources/store/store.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { type Constraint, refuseCycle, refuseRustClyde } from "../constraints.js";

export interface WalkRequest {
  manifest: Manifest;
  previous: Lockfile;
  /** Called only for what the previous lock does not settle. */
  find(locator: PackageLocator, requirement: string): Promise<FoundPackage>;
}

/** A package to lock. It has a definition once it has been looked up, and until then keeps what was locked. */
export interface Need {
  locator: PackageLocator;
  /** Where the manifest lists it, or who depends on it. */
  askedAt: string;
  constraints: Constraint[];
  kept?: LockedPackage | undefined;
  found?: FoundPackage | undefined;
}

/** Gathers the manifest's packages and all that they depend on. Dependencies do not vary by release, so no choice is ever undone. */
export class Walk {
  readonly needs = new Map<string, Need>();
  readonly names = new Map<ManifestEntry, string>();
  private readonly walked = new Set<string>();

  constructor(
    private readonly request: WalkRequest,
    private readonly mustLookUp: (name: string) => boolean,
  ) {}

  async run(): Promise<void> {
    const { entries, foundAt } = this.request.manifest;
    // A bare name goes last, since another entry may say where that package is from.
    for (const entry of entries.toSorted((a, b) => Number(isBare(a.locator)) - Number(isBare(b.locator)))) {
      const askedAt = `${foundAt}:${entry.line}`;
      const constraint = { requirement: entry.requirement, from: `${askedAt} asks for` };
      this.names.set(entry, await this.add(entry.locator, constraint, askedAt));
    }
    for (const name of [...this.needs.keys()]) await this.addDependencies(name, []);
  }

  private async addDependencies(name: string, path: readonly string[]): Promise<void> {
    refuseCycle(name, path);
    if (this.walked.has(name)) return;
    const { kept, found } = this.needs.get(name) as Need;
    for (const [dependency, requirement] of Object.entries((kept ?? found?.definition)?.depends ?? {})) {
      const constraint = { requirement, from: `${name} needs` };
      await this.add({ kind: "store", name: dependency }, constraint, `${name} depends on ${dependency}`);
      await this.addDependencies(dependency, [...path, name]);
    }
    this.walked.add(name);
  }

  private async add(locator: PackageLocator, constraint: Constraint, askedAt: string): Promise<string> {
    const known = locator.kind === "store" ? this.needs.get(locator.name) : undefined;
    const { name, ...origin } =
      known && locator.kind === "store"
        ? { name: locator.name }
        : await this.identify(locator, constraint, askedAt);
    const need = this.needs.get(name) ?? { locator, askedAt, constraints: [], ...origin };
    if (!isBare(locator) && entryKey(locator) !== entryKey(need.locator)) {
      const sides = `as ${entryKey(need.locator)} at ${need.askedAt}, and as ${entryKey(locator)} at ${askedAt}`;
      throw new ClydeError("conflict", `${name} is listed ${sides}`, { hint: "keep one of the two" });
    }
    need.constraints.push(constraint);
    this.needs.set(name, need);
    return name;
  }

  private async identify(
    locator: PackageLocator,
    { requirement }: Constraint,
    askedAt: string,
  ): Promise<{ name: string } & Pick<Need, "kept" | "found">> {
    const { previous, find } = this.request;
    const names = locator.kind === "store" ? [locator.name] : previous.keys();
    for (const name of names) {
      const kept = previous.get(name);
      refuseRustClyde(name);
      if (kept && isFrom(kept.source, locator) && !this.mustLookUp(name)) return { name, kept };
    }
    const found = await find(locator, requirement).catch((error) => {
      throw toClydeError(error).within(askedAt);
    });
    refuseRustClyde(found.definition.name);
    return { name: found.definition.name, found };
  }
}

function isBare(locator: PackageLocator): boolean {
  return locator.kind === "store" && locator.store === undefined;
}
