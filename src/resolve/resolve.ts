import { claimsOn } from "../package/claim.js";
import { isMetaPackage } from "../package/definition/definition.js";
import type { Resolution } from "../package/resolution.js";
import { selectRelease } from "../package/select-release.js";
import { resolutionOf } from "../sources/resolution-of.js";
import type { FoundPackage } from "../sources/source.js";
import { ClydeError, type Failure, toClydeError } from "../system/error.js";
import { byName } from "../system/order.js";
import { askedBy, Candidates } from "./candidates.js";
import { type Conflict, contradiction, whose } from "./conflict.js";
import { dependentsOf, type Present } from "./dependencies.js";
import type { Demand, Question } from "./question.js";
import { loosened } from "./question.js";
import { Search } from "./search.js";

export interface Choice extends Present {
  /** Every claim that it meets. */
  claims: readonly Demand[];
  /** Absent when it is kept as it is. */
  found?: FoundPackage;
  /** Absent too for a lock, which has one for each platform. */
  resolution?: Resolution;
  /** What the user might not expect of the release, such as that a newer one is in cooldown. */
  notes?: string[];
  /** Why it is kept although it was to move. */
  reason?: ClydeError | undefined;
}

export interface Solution {
  /** By name. */
  choices: ReadonlyMap<string, Choice>;
  failures: Failure[];
  /** The claims that gave way. */
  overruled: Demand[];
  /** The packages that go, each with the one that replaces it. */
  replaced: Map<string, string>;
  /** What the sources said of each name that was looked up. */
  found: ReadonlyMap<string, FoundPackage>;
}

/** The one resolver: a version of each claimed package, such that every claim holds. It writes and prints nothing. */
export async function resolveClaims(question: Question): Promise<Solution> {
  const candidates = new Candidates(question);
  const [keep, move] = [new Map(question.keep), new Set(question.move)];
  const rest = { failures: [] as Failure[], overruled: [] as Demand[], replaced: new Map<string, string>() };
  let claims = question.claims.toSorted(byName);
  // All at once, because a forge's package costs a request.
  const ahead = [...move].filter((name) => !contradiction(claimsOn(claims, name)));
  await Promise.all(ahead.map((name) => candidates.lookUp(name, claimsOn(claims, name))));

  // Each round that fails gives up one thing: a replaced package, a claim that yields, or the move of one name.
  for (;;) {
    const gone = [...rest.replaced.keys()];
    const search = new Search(
      {
        ...question,
        claims: claims.filter(({ name, place }) => !gone.includes(name) || place !== undefined),
        keep: new Map([...keep].filter(([name]) => !gone.includes(name))),
        move,
      },
      candidates,
    );
    let outcome = (await search.run()) ?? (await choicesOf(search, candidates, question));
    if (outcome instanceof Map) {
      const [victim, successor] =
        (!question.anyPlatform && replacementIn(outcome, question.installed ?? keep)) || [];
      if (victim === undefined || successor === undefined)
        return { ...rest, choices: outcome, found: candidates.found };
      const isNeeded =
        dependentsOf(victim, outcome).length > 0 && !outcome.get(successor)?.provides?.includes(victim);
      if (!isNeeded && !rest.replaced.has(victim)) {
        rest.replaced.set(victim, successor);
        continue;
      }
      outcome = stillWanted(outcome.get(victim) as Choice, successor, outcome);
    }
    const { error, blamed } = outcome;
    const yielding = outcome.claims.find(({ yields }) => yields);
    if (yielding) {
      rest.overruled.push(yielding);
      claims = claims.map((claim) => (claim === yielding ? loosened(claim) : claim));
      continue;
    }
    // A newcomer gives way to what is there, and otherwise the order of the names decides.
    const suspects = [...blamed].filter((name) => move.has(name)).sort();
    const name = suspects.findLast((suspect) => !keep.has(suspect)) ?? suspects.at(-1);
    if (name === undefined || !question.fallback) throw error;
    rest.failures.push({ name, error });
    rest.replaced.clear();
    move.delete(name);
    claims = [...claims.filter((claim) => claim.name !== name), ...claimsOn(question.fallback, name)];
  }
}

/** Picks each version, and only now fetches what a source left out of its list. */
async function choicesOf(
  search: Search,
  candidates: Candidates,
  question: Question,
): Promise<Map<string, Choice> | Conflict> {
  const errors = new Map<string, ClydeError>();
  const settled = [...search.chosen].map(async ([name, option]): Promise<Choice[]> => {
    const claims = search.claimsOn(name);
    if ("provider" in option) return [];
    if ("kept" in option) return [{ ...option.kept, claims, reason: option.reason }];
    const { origin, definition: listed } = option.found;
    const version = candidates.newest(option.found, claims) as string;
    const choice = { name, version, origin, depends: listed.depends, provides: listed.provides, claims };
    try {
      const found = { ...option.found, definition: (await option.found.withChecksums?.(version)) ?? listed };
      if (question.anyPlatform) return [{ ...choice, found }];
      const selection = isMetaPackage(listed)
        ? undefined
        : selectRelease(found.definition, candidates.criteria(name, claims));
      return [
        {
          ...choice,
          found,
          resolution: resolutionOf(found, selection, question.platform),
          notes: selection?.notes ?? [],
        },
      ];
    } catch (error) {
      errors.set(name, askedBy(toClydeError(error), claims));
      return [choice];
    }
  });
  const choices = new Map(
    (await Promise.all(settled))
      .flat()
      .sort(byName)
      .map((choice) => [choice.name, choice]),
  );
  const [failed] = [...errors.keys()].sort();
  return failed === undefined ? choices : blaming(failed, errors.get(failed) as ClydeError, choices);
}

/** A chosen package that an arriving one replaces, and that one. */
function replacementIn(
  choices: ReadonlyMap<string, Choice>,
  keep: ReadonlyMap<string, Present>,
): [string, string] | undefined {
  for (const { name, version, found } of choices.values()) {
    const victim = found?.definition.replaces?.find((other) => other !== name && choices.has(other));
    if (victim !== undefined && keep.get(name)?.version !== version) return [victim, name];
  }
  return undefined;
}

function stillWanted(
  { name, claims }: Choice,
  successor: string,
  choices: ReadonlyMap<string, Choice>,
): Conflict {
  const message = `${successor} replaces ${name}, which is ${claims.map(whose).join(" and ")}`;
  return blaming(
    successor,
    new ClydeError("conflict", message, { hint: "do without one of the two" }),
    choices,
  );
}

/** The failure of one package is also that of all that lead to it. */
function blaming(name: string, error: ClydeError, choices: ReadonlyMap<string, Choice>): Conflict {
  const blamed = new Set([name]);
  for (const next of blamed)
    for (const [dependent] of dependentsOf(next, choices)) blamed.add(dependent.name);
  return { error, claims: [], blamed, ruledOut: new Set() };
}
