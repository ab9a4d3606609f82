import { isMetaPackage, META_VERSION } from "../package/definition/definition.js";
import { everyPlatform } from "../package/platform/platform.js";
import { comesFrom } from "../package/resolution.js";
import {
  type Criteria,
  coolingUntil,
  isAllowed,
  selectAsset,
  selectRelease,
} from "../package/select-release.js";
import { ANY_VERSION, allOf, satisfies } from "../package/version/requirement.js";
import type { FoundPackage } from "../sources/source.js";
import { ClydeError, toClydeError } from "../system/error.js";
import { clashError } from "./conflict.js";
import type { Demand, Question } from "./question.js";

/** What the sources offer under a name. Each is asked once, however often the search comes by. */
export class Candidates {
  /** The last answer for each name. */
  readonly found = new Map<string, FoundPackage>();
  private readonly lookups = new Map<string, Promise<FoundPackage | ClydeError>>();

  constructor(private readonly question: Question) {}

  /** From the source that a claim names, or else the one that the package has had so far. */
  lookUp(name: string, claims: readonly Demand[]): Promise<FoundPackage | ClydeError> {
    const { sources, keep, installed } = this.question;
    const named = claims.flatMap(({ source }) => source ?? []);
    const origin =
      named.find((one) => named.every((other) => comesFrom(one, other))) ?? keep?.get(name)?.origin;
    const habit = installed?.get(name)?.origin;
    const requirement = allOf(claims.filter(({ claimant }) => claimant.by !== "package"));
    const find = async (): Promise<FoundPackage> => {
      if (name === "clyde") throw rustClydeError();
      const first =
        !origin && habit?.kind === "store" && (await sources.find(name, habit, requirement).catch(() => {}));
      const found = first || (await sources.find(name, origin, requirement));
      this.found.set(name, found);
      return found;
    };
    const key = JSON.stringify([name, origin, requirement]);
    const lookup = this.lookups.get(key) ?? find().catch(toClydeError);
    this.lookups.set(key, lookup);
    return lookup;
  }

  criteria(name: string, claims: readonly Demand[]): Criteria {
    const { keep, installed, platform, cooldownDays, now } = this.question;
    const knownVersions = [keep, installed].flatMap((known) => known?.get(name)?.version ?? []);
    return { requirement: allOf(claims), platform, cooldownDays, now, knownVersions };
  }

  /** The newest version that meets the claims, and can be installed today. */
  newest({ definition, origin }: FoundPackage, claims: readonly Demand[]): string | undefined {
    if (claims.some(({ source }) => source && !comesFrom(origin, source))) return undefined;
    if (isMetaPackage(definition)) return META_VERSION;
    const criteria = this.criteria(definition.name, claims);
    const { platform, cooldownDays, now, knownVersions } = criteria;
    const platforms = this.question.anyPlatform ? [platform, ...everyPlatform()] : [platform];
    return definition.releases.findLast(
      (release) =>
        isAllowed(release, criteria) &&
        (knownVersions?.includes(release.version) || !coolingUntil(release, cooldownDays, now)) &&
        platforms.some((target) => typeof selectAsset(definition, release, target) !== "string"),
    )?.version;
  }

  /** Why `newest` has nothing, with as few of the claims as will explain it. */
  explain(found: FoundPackage, claims: readonly Demand[]): { error: ClydeError; claims: readonly Demand[] } {
    const { name, releases } = found.definition;
    const isListed = (requirement: string): boolean =>
      releases.some(({ version }) => satisfies(version, requirement));
    const narrow = claims.filter(({ requirement }) => requirement !== ANY_VERSION);
    const lone = narrow.find(({ requirement }) => !isListed(requirement));
    const culprits = lone ? [lone] : narrow;
    const isClash = culprits.length > 1 ? !isListed(allOf(culprits)) : lone?.claimant.by === "package";
    if (isClash) return { error: clashError(name, culprits), claims: culprits };
    const criteria = this.criteria(name, culprits);
    try {
      const absence = found.explainAbsence?.(criteria.requirement);
      if (absence) throw absence;
      selectRelease(found.definition, criteria);
      // A release would do, so it is the source that is not the claimed one.
      return { error: clashError(name, claims), claims };
    } catch (error) {
      return { error: askedBy(toClydeError(error), [...culprits, ...claims]), claims: culprits };
    }
  }
}

/** Tells who asked for the package that failed, unless it is the user, who knows. */
export function askedBy(error: ClydeError, claims: readonly Demand[]): ClydeError {
  const listed = claims.find(({ claimant, place }) => claimant.by === "manifest" && place)?.place;
  const [first] = claims.filter(({ limitOnly }) => !limitOnly);
  const needed = first?.claimant.by === "package" && `${first.claimant.name} depends on ${first.name}`;
  return listed || needed ? error.within((listed || needed) as string) : error;
}

function rustClydeError(): ClydeError {
  const message =
    "the clyde package is the Rust program, which would replace this one and cannot read its database";
  return new ClydeError("conflict", message, {
    hint: "to update this program, run `clyde setup` from a newer version",
  });
}
