import { claimsOn, keepsInstalled } from "../package/claim.js";
import { isSameSource } from "../package/resolution.js";
import { compareVersions } from "../package/version/version.js";
import type { FoundPackage } from "../sources/source.js";
import { ClydeError } from "../system/error.js";
import { compareText } from "../system/order.js";
import { askedBy, type Candidates } from "./candidates.js";
import { type Conflict, clashError, contradiction } from "./conflict.js";
import { claimsBy, meets, type Present } from "./dependencies.js";
import type { Demand, Question } from "./question.js";

/**
 * What a name may stand for. All the releases that a source lists have the same dependencies, so they are one
 * option, which later claims narrow. The version is picked when the search is over.
 */
export type Option =
  | { kept: Present /** Why it did not move, if it was to. */; reason?: ClydeError | undefined }
  | { found: FoundPackage }
  | { provider: string };

/** Backtracks over the options of each name. It returns only to a choice that had a part in the conflict. */
export class Search {
  readonly chosen = new Map<string, Option>();
  /** Settled first, so that the others give way to them: the names that move, and those that lead to one. */
  private readonly leading: Set<string>;

  constructor(
    private readonly question: Question,
    private readonly candidates: Candidates,
  ) {
    this.leading = new Set(question.move);
    for (const name of this.leading) {
      for (const kept of question.keep?.values() ?? [])
        if (Object.hasOwn(kept.depends, name)) this.leading.add(kept.name);
    }
  }

  /** Fills `chosen`, or gives the conflict that prevents it. */
  async run(): Promise<Conflict | undefined> {
    const name = this.nextOpen();
    if (name === undefined) return undefined;
    const claims = this.claimsOn(name);
    const clash = contradiction(claims);
    if (clash) return this.conflictOver(name, { error: clashError(name, clash), claims: clash });

    const failures: Conflict[] = [];
    for await (const option of this.optionsFor(name, claims, failures)) {
      this.chosen.set(name, option);
      const conflict: Conflict | undefined = this.check(name) ?? (await this.run());
      if (!conflict) return undefined;
      this.chosen.delete(name);
      if (!conflict.blamed.has(name)) return conflict;
      // What the source offers explains a failure better than what is kept.
      failures["found" in option ? "unshift" : "push"](conflict);
    }
    const all = [...failures, this.conflictOver(name, failures[0] as Conflict)];
    return {
      ...(failures[0] as Conflict),
      blamed: new Set(all.flatMap(({ blamed }) => [...blamed])),
      ruledOut: new Set(failures.flatMap(({ ruledOut }) => [...ruledOut])),
    };
  }

  /** Every claim on a name as things stand, with those on the names that it provides. */
  claimsOn(name: string): Demand[] {
    const needs = this.needs().filter((need) => need.name === name || this.standsFor(need.name) === name);
    return [...claimsOn(this.question.claims, name), ...needs];
  }

  /** Best first. `failures` holds what has gone wrong with those before, and takes a lookup's failure. */
  private async *optionsFor(name: string, claims: Demand[], failures: Conflict[]): AsyncGenerator<Option> {
    const { keep, move, renew, sources } = this.question;
    const moves = move?.has(name) === true;
    const kept = moves && renew ? undefined : keep?.get(name);
    const isOnlyNeeded =
      !kept && !claimsOn(this.question.claims, name).some(asksFor) && this.standsIn(name).length === 0;
    if (kept && !moves) {
      yield { kept };
      if (!failures[0]?.ruledOut.has(name)) return;
    }
    if (isOnlyNeeded) for (const provider of this.providersAtHand(name)) yield { provider };

    const found = await this.candidates.lookUp(name, claims);
    if (found instanceof ClydeError) {
      const isGone = found.code === "not-found";
      failures.unshift(this.conflictOver(name, { error: askedBy(found, claims), claims: [] }));
      if (isGone && kept && moves) yield { kept, reason: found };
      if (isGone && isOnlyNeeded) for (const provider of await sources.providersOf(name)) yield { provider };
      return;
    }
    // A source that withdrew the kept release, or has none for today, gives no reason to go back.
    const newest = this.candidates.newest(found, claims);
    const isAhead =
      kept &&
      moves &&
      isSameSource(kept.origin, found.origin) &&
      (!newest || compareVersions(kept.version, newest) > 0);
    if (isAhead) yield { kept };
    yield { found };
    if (kept && moves && !isAhead && isSameSource(kept.origin, found.origin))
      yield { kept, reason: failures[0]?.error };
  }

  /** Whether the new choice fits its claims, and its own claims fit what is chosen. */
  private check(name: string): Conflict | undefined {
    const cycle = this.cycleThrough([name]);
    if (cycle) {
      const error = new ClydeError("dependency", `dependencies form a cycle: ${cycle.join(" -> ")}`, {
        hint: "remove one of those `depends` entries",
      });
      return { error, claims: [], blamed: new Set(cycle), ruledOut: new Set() };
    }
    for (const affected of [name, ...this.successorsOf(name).map((next) => this.standsFor(next))]) {
      const option = this.chosen.get(affected);
      if (!option || "provider" in option) continue;
      const claims = this.claimsOn(affected);
      const clash = contradiction(claims);
      // No other version would do any better.
      if (clash)
        return {
          ...this.conflictOver(affected, { error: clashError(affected, clash), claims: clash }),
          ruledOut: new Set(),
        };
      const provides = ("kept" in option ? option.kept : option.found.definition).provides ?? [];
      const unprovided = claims.filter((claim) => claim.name !== affected && !provides.includes(claim.name));
      const unmet = "kept" in option ? claims.filter((claim) => !meets(option.kept, claim)) : [];
      const broken = [...unprovided, ...unmet];
      if (broken.length > 0)
        return this.conflictOver(affected, { error: clashError(affected, broken), claims: broken });
      if ("found" in option && !this.candidates.newest(option.found, claims))
        return this.conflictOver(affected, this.candidates.explain(option.found, claims));
    }
    return undefined;
  }

  private conflictOver(name: string, { error, claims }: Pick<Conflict, "error" | "claims">): Conflict {
    const parties = this.claimsOn(name).flatMap((claim) =>
      claim.claimant.by === "package" ? [claim.name, claim.claimant.name] : [],
    );
    return { error, claims, blamed: new Set([name, ...parties]), ruledOut: new Set([name]) };
  }

  private nextOpen(): string | undefined {
    const wanted = [...this.question.claims.filter(asksFor), ...this.needs()].map((claim) =>
      this.standsFor(claim.name),
    );
    const asked = new Set(this.question.claims.filter(asksFor).map(({ name }) => name));
    // What is asked for comes before a mere dependency, since it may provide that.
    const rank = (name: string): number => (this.leading.has(name) ? 0 : 2) + (asked.has(name) ? 0 : 1);
    return wanted
      .filter((name) => !this.chosen.has(name))
      .sort((a, b) => rank(a) - rank(b) || compareText(a, b))[0];
  }

  private needs(names: Iterable<string> = this.chosen.keys()): Demand[] {
    if (this.question.shallow) return [];
    return [...names].flatMap((name) => {
      const option = this.chosen.get(name);
      return !option || "provider" in option
        ? []
        : claimsBy("kept" in option ? option.kept : option.found.definition);
    });
  }

  private standsFor(name: string): string {
    const option = this.chosen.get(name);
    return option && "provider" in option ? option.provider : name;
  }

  /** The names that this one is chosen to provide. */
  private standsIn(name: string): string[] {
    return [...this.chosen.keys()].filter((other) => other !== name && this.standsFor(other) === name);
  }

  private providersAtHand(name: string): string[] {
    const chosen = [...this.chosen.values()].flatMap((option) =>
      "found" in option ? option.found.definition : [],
    );
    const providers = [...chosen, ...(this.question.keep?.values() ?? [])].filter(({ provides }) =>
      provides?.includes(name),
    );
    return [...new Set(providers.map((provider) => provider.name))].filter(
      (other) => other !== name && this.standsFor(other) === other,
    );
  }

  private successorsOf(name: string): string[] {
    return this.standsFor(name) === name
      ? this.needs([name]).map((need) => need.name)
      : [this.standsFor(name)];
  }

  /** What was chosen before has no cycle, so any that there is leads back to the start of the path. */
  private cycleThrough(path: string[], seen = new Set<string>()): string[] | undefined {
    for (const next of this.successorsOf(path.at(-1) as string)) {
      if (next === path[0]) return [...path.slice(1), next, path[1] ?? next];
      const cycle = !seen.has(next) && this.cycleThrough([...path, next], seen.add(next));
      if (cycle) return cycle;
    }
    return undefined;
  }
}

function asksFor(claim: Demand): boolean {
  return keepsInstalled(claim) && !claim.limitOnly;
}
