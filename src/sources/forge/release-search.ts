import type { Context } from "../../context/context.js";
import type { Release } from "../../package/definition/definition.js";
import { everyPlatform } from "../../package/platform/platform.js";
import { coolingUntil } from "../../package/select-release.js";
import { exactly, satisfies, tagOf } from "../../package/version/requirement.js";
import { familyOf, versionForTag, versionOfTag } from "../../package/version/tag-version.js";
import { compareVersions } from "../../package/version/version.js";
import { ClydeError } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import { releaseByTag, releasePages } from "./client.js";
import type { ForgeRelease } from "./dialects/dialect.js";
import { type Hashing, hashedAssets, listedAssets } from "./hash-offer.js";
import { Offer } from "./offer.js";
import { chosenSeries } from "./series.js";

/** Forges list by date, and a fix to an old series can be the latest, so the first match may not be the best. */
const LEAST_RELEASES_READ = 100;
const TAGS_IN_HINT = 5;

export interface ReleaseQuery extends Hashing {
  name: string;
  requirement: string;
  /** The choice of asset. */
  pattern: string | undefined;
  /** What is locked, or else installed, from this project. It `binds` unless another asset is now asked for. */
  present: { version: string; family: string | undefined; binds: boolean } | undefined;
  /** Installed or locked, and so past the cooldown. */
  knownVersions: readonly string[];
}

/** Reads a project's releases until the best one for a requirement is known. */
export class ReleaseSearch {
  private readonly tag: string | undefined;
  private readonly tags: string[] = [];
  /** Of every series, latest first. */
  private readonly read: Offer[] = [];
  /** Of the chosen series, highest version first. */
  private offers: Offer[] = [];

  constructor(
    private readonly context: Context,
    private readonly query: ReleaseQuery,
  ) {
    this.tag = tagOf(query.requirement);
  }

  /** `context` is the one in which the forge is asked for its list. */
  async run(context: Context = this.context): Promise<this> {
    const { tag } = this;
    const { project } = this.query;
    for await (const page of releasePages(context, project)) {
      for (const release of page) this.take(release);
      this.offers = this.chosen();
      const isEnough = this.tags.length >= LEAST_RELEASES_READ;
      if (tag === undefined ? isEnough && this.hasAnswer() : isEnough || this.tags.includes(tag)) break;
    }
    const named =
      tag !== undefined && !this.tags.includes(tag) && (await releaseByTag(context, project, tag));
    if (named) this.take(named);
    this.offers = this.chosen();
    return this;
  }

  /** The product that the releases are of; empty for the repository's own. */
  get family(): string {
    return this.offers[0]?.family ?? this.query.present?.family ?? "";
  }

  /** What to tell someone who was given one of several products without having chosen it. */
  noteOnFamily(): string | undefined {
    const [chosen] = this.offers;
    const other = this.read.find(
      ({ family, scheme, hasAssets }) => family !== this.family && scheme === "version" && hasAssets,
    );
    if (!chosen || !other || this.tag !== undefined || this.query.present) return undefined;
    const { label } = this.query.project;
    return `${this.query.name} follows tags like ${chosen.release.tag}; for another of its products, name a tag, as in ${label}@${other.release.tag}`;
  }

  /** Oldest first. */
  listed(): Release[] {
    return this.offers
      .map((offer) => ({ ...this.dated(offer), assets: listedAssets(this.context, offer, this.query) }))
      .reverse();
  }

  /** The chosen release with its checksums, after those above it, which tell why it was chosen. Oldest first. */
  async hashed(version: string): Promise<Release[]> {
    const { context, query } = this;
    const candidates = this.offers.filter((offer) => compareVersions(offer.version, version) <= 0);
    const [chosen, ...older] = candidates as [Offer, ...Offer[]];
    // In a lock, each platform that the newest release lacks gets the newest one that has it.
    const standIns = new Map<Offer, Set<string>>();
    const eligible = query.purpose === "lock" ? older.filter((offer) => this.isEligible(offer)) : [];
    for (const platform of everyPlatform().filter((one) => !chosen.keyFor(one))) {
      const offer = eligible.find((one) => one.keyFor(platform));
      if (offer)
        standIns.set(offer, (standIns.get(offer) ?? new Set<string>()).add(offer.keyFor(platform) as string));
    }
    const needed = candidates.filter((offer) => offer === chosen || standIns.has(offer)).reverse();
    const releases = await Promise.all(
      needed.map(async (offer) => ({
        ...this.dated(offer),
        assets: await hashedAssets(context, offer, query, standIns.get(offer)),
      })),
    );
    return [...releases, ...this.listed().slice(candidates.length)];
  }

  /** What only a forge can explain. The cooldown and an unmet requirement are told as for any package. */
  explainAbsence(requirement: string): ClydeError | undefined {
    const { label } = this.query.project;
    const latest = `its latest tags are ${this.tags.slice(0, TAGS_IN_HINT).join(", ")}`;
    if (this.tag !== undefined && !this.tags.includes(this.tag)) {
      return new ClydeError("no-release", `${label} has no release with the tag ${this.tag}`, {
        hint:
          didYouMean(this.tag, ["latest", ...this.tags]) ??
          (this.tags.length > 0 ? latest : "it has no releases"),
      });
    }
    if (this.offers.length === 0) {
      const family = this.family && ` that starts with ${this.family}`;
      return new ClydeError(
        "no-release",
        `${label} has no stable release with a version in its tag${family}`,
        {
          hint: this.tags[0]
            ? `ask for a release by its tag, as in ${label}@=${this.tags[0]}`
            : "clyde installs the files attached to releases",
        },
      );
    }
    const matching = this.offers.filter(({ version }) => satisfies(version, requirement));
    return matching.some((offer) => this.serves(offer))
      ? undefined
      : matching[0]?.absence(this.context.host.platform);
  }

  private take(release: ForgeRelease): void {
    this.tags.push(release.tag);
    if (release.tag === this.tag || this.admits(release))
      this.read.push(new Offer(this.query.project, release, this.query.pattern));
  }

  private chosen(): Offer[] {
    const { tag } = this;
    const { name, requirement, project } = this.query;
    const named = this.read.find(({ release }) => release.tag === tag);
    // Other tags can give the named one's version, and must not pass for it.
    const others = this.read.filter(({ version }) => tag === undefined || !satisfies(version, `=${tag}`));
    const family = tag === undefined ? this.boundFamily() : familyOf(tag, project.path);
    const present = named ?? this.presentOffer();
    const series = named
      ? others.filter((offer) => offer.series === named.series)
      : chosenSeries(others, { name, requirement, family, present });
    // Where two tags give one version, the one with our asset counts.
    return [...(named ? [named] : []), ...series]
      .sort(
        (a, b) => compareVersions(b.version, a.version) || Number(this.serves(b)) - Number(this.serves(a)),
      )
      .filter(
        (offer, index, all) =>
          index === 0 || compareVersions(offer.version, (all[index - 1] as Offer).version) !== 0,
      );
  }

  /** No family is recorded for the repository's own product, nor by an older clyde. */
  private boundFamily(): string | undefined {
    const { present } = this.query;
    if (!present?.binds) return undefined;
    return (
      present.family ??
      this.presentOffer()?.family ??
      (this.read.some(({ family }) => family === "") ? "" : undefined)
    );
  }

  private presentOffer(): Offer | undefined {
    const { present, installed, locked = [] } = this.query;
    const alike = this.read.filter(
      ({ version, family }) => version === present?.version && family === (present.family ?? family),
    );
    const isInUse = ({ release }: Offer): boolean =>
      release.assets.some(
        ({ url, sha256 }) =>
          (sha256 && sha256 === installed?.sha256) || locked.some((asset) => asset.url === url),
      );
    return alike.find(isInUse) ?? alike.find(({ family }) => family === "") ?? alike[0];
  }

  private hasAnswer(): boolean {
    if (this.query.present?.binds && this.boundFamily() === undefined) return false;
    return this.offers.some((offer) => this.isEligible(offer) && this.serves(offer));
  }

  private admits({ tag, prerelease }: ForgeRelease): boolean {
    const { knownVersions, requirement } = this.query;
    const version = versionForTag(tag);
    const isAskedFor = requirement.split(", ").includes(exactly(version));
    // That is how `pin` writes a moving tag. It holds the build that is here, and elsewhere takes today's.
    if (!versionOfTag(tag))
      return isAskedFor && !knownVersions.some((known) => satisfies(known, requirement));
    // A pre-release whose tag does not say so would pass any range, so it must be asked for exactly.
    return !prerelease || /^[\d.]+-/.test(version) || knownVersions.includes(version) || isAskedFor;
  }

  private isEligible(offer: Offer): boolean {
    const { settings, host } = this.context;
    const { requirement, knownVersions, locked = [] } = this.query;
    const isCooling = coolingUntil(this.dated(offer), settings.cooldown_days, host.now) !== undefined;
    const isInUse =
      knownVersions.includes(offer.version) ||
      offer.release.assets.some(({ url }) => locked.some((asset) => asset.url === url));
    return satisfies(offer.version, requirement) && (!isCooling || isInUse);
  }

  /** Nothing in a lock may depend on the machine that makes it. */
  private serves(offer: Offer): boolean {
    return this.query.purpose === "lock"
      ? offer.hasAssets
      : offer.keyFor(this.context.host.platform) !== undefined;
  }

  private dated(offer: Offer): Release {
    const platform = this.query.purpose === "lock" ? undefined : this.context.host.platform;
    // A tag that moves would never come out of a cooldown.
    return { version: offer.version, addedAt: offer.isMoving ? null : offer.changedAt(platform), assets: {} };
  }
}
