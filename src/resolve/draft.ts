import type { Context } from "../context/context.js";
import { type Resolution, recipeOf } from "../package/resolution.js";
import { compareVersions } from "../package/version/version.js";
import type { Database, Intent } from "../prefix/database.js";
import type { Catalog } from "../sources/catalog.js";
import { criteriaFor, resolvePackage } from "../sources/resolution-of.js";
import type { FoundPackage } from "../sources/store/store.js";
import { toClydeError } from "../system/error.js";
import { changedChecksumError, hasChangedChecksum, isSameSource } from "./changed-checksum.js";
import {
  type Constraint,
  refuseClash,
  refuseCycle,
  refuseRustClyde,
  requirementsOf,
  suits,
} from "./constraints.js";
import { AS_DEPENDENCY, meets, withoutFailed } from "./dependencies.js";
import { type Failure, type Plan, type Wanted, wantedFrom } from "./plan.js";

export interface DraftOptions {
  reinstall?: boolean | undefined;
  acceptChangedChecksum?: boolean | undefined;
}

export interface Demand {
  found: FoundPackage;
  intent: Intent;
}

/** The wanted state while it is worked out. It starts as what is installed. */
export class Draft {
  wanted: Map<string, Wanted>;
  private readonly failures: Failure[] = [];
  /** What the demanded packages will need, which overrules what their installed versions needed. */
  private readonly comingDepends = new Map<string, Record<string, string>>();

  constructor(
    private readonly context: Context,
    private readonly database: Database,
    private readonly catalog: Catalog,
    private readonly options: DraftOptions = {},
  ) {
    this.wanted = new Map(database.packages);
  }

  /** Runs one request. If it fails, the draft is as before and the failure is noted. */
  async attempt(name: string, work: () => unknown): Promise<void> {
    const before = new Map(this.wanted);
    try {
      await work();
    } catch (error) {
      this.context.signal?.throwIfAborted();
      this.wanted = before;
      this.comingDepends.delete(name);
      this.failures.push({ name, error: toClydeError(error) });
    }
  }

  /** Wants the newest allowed release of each package, and whatever it depends on. */
  async demand(demands: readonly Demand[]): Promise<void> {
    for (const { found } of demands) this.comingDepends.set(found.definition.name, found.definition.depends);
    for (const { found, intent } of demands)
      await this.attempt(found.definition.name, () => this.add(found, intent, []));
  }

  toPlan(): Plan {
    return withoutFailed(this.database, { wanted: this.wanted, failures: this.failures }, []);
  }

  private async add(found: FoundPackage, intent: Intent, chain: readonly string[]): Promise<void> {
    const { name } = found.definition;
    const wanted = this.choose(found, intent, chain.length === 0 && this.options.reinstall === true);
    this.wanted.set(name, wanted);
    for (const [dependency, requirement] of Object.entries(wanted.depends)) {
      const path = [...chain, name];
      this.refuseCycleBelow(dependency, path);
      const present = this.wanted.get(dependency);
      if (present && meets(present.version, requirement)) continue;
      const lookup = present
        ? this.catalog.findAgain(dependency, present.origin, { requirement })
        : this.catalog.find({ kind: "store", name: dependency });
      const needed = await lookup.catch((error) => {
        throw toClydeError(error).within(`${name} depends on ${dependency}`);
      });
      await this.add(needed, present?.intent ?? AS_DEPENDENCY, path);
    }
  }

  private refuseCycleBelow(name: string, path: readonly string[]): void {
    refuseCycle(name, path);
    const depends = this.comingDepends.get(name) ?? this.wanted.get(name)?.depends ?? {};
    for (const next of Object.keys(depends)) this.refuseCycleBelow(next, [...path, name]);
  }

  private choose(found: FoundPackage, intent: Intent, reinstall: boolean): Wanted {
    const { definition, origin } = found;
    const { name } = definition;
    refuseRustClyde(name);
    const installed = this.database.packages.get(name);
    const constraints = [
      { requirement: intent.requirement, from: "you ask for" },
      ...this.constraintsOn(name),
    ];
    const { resolution, notes } = this.resolve(found, constraints, installed?.version);
    const sameSource = installed !== undefined && isSameSource(installed.origin, origin);
    if (sameSource && !reinstall && compareVersions(installed.version, resolution.version) > 0) {
      // The store withdrew the installed release. That is no reason to go back.
      if (suits(installed.version, constraints)) return { ...installed, intent };
    }
    if (installed?.version === resolution.version) {
      const changed = sameSource && origin.kind !== "file" && hasChangedChecksum(definition, installed);
      if (changed && !this.options.acceptChangedChecksum)
        throw changedChecksumError(name, installed, resolution.asset?.sha256);
      const redefined = (!sameSource || origin.kind === "file") && recipeOf(resolution) !== installed.recipe;
      if (!reinstall && !changed && !redefined)
        return { ...installed, intent, origin, depends: resolution.depends };
    }
    for (const message of notes) this.context.report({ type: "notice", message });
    return wantedFrom(resolution, intent);
  }

  private resolve(
    found: FoundPackage,
    constraints: Constraint[],
    installedVersion: string | undefined,
  ): { resolution: Resolution; notes: string[] } {
    const { name } = found.definition;
    if (constraints.length > 1) refuseClash(found.definition, constraints);
    try {
      return resolvePackage(
        found,
        criteriaFor(this.context, requirementsOf(constraints), { installedVersion }),
      );
    } catch (error) {
      throw toClydeError(error).within(`cannot install ${name}`);
    }
  }

  private constraintsOn(name: string): Constraint[] {
    return [...new Set([...this.wanted.keys(), ...this.comingDepends.keys()])].flatMap((from) => {
      const depends = this.comingDepends.get(from) ?? this.wanted.get(from)?.depends ?? {};
      return Object.hasOwn(depends, name)
        ? [{ from: `${from} needs`, requirement: depends[name] as string }]
        : [];
    });
  }
}
