import type { Context } from "../../context/context.js";
import type { Asset, Release } from "../../package/definition/definition.js";
import { coolingUntil } from "../../package/select-release.js";
import { satisfies } from "../../package/version/requirement.js";
import { versionOfTag } from "../../package/version/tag-version.js";
import { compareVersions } from "../../package/version/version.js";
import { ClydeError } from "../../system/error.js";
import { listReleases } from "./client.js";
import { type Hashing, hashedAssets, listedAssets } from "./hash-offer.js";
import { Offer } from "./offer.js";
import type { ForgeProject } from "./project.js";

/** Forges list by date, and a fix to an old series can be the latest, so the first match may not be the best. */
const LEAST_RELEASES_READ = 100;

/** Reads a project's releases until the best one for a requirement is known. */
export class ReleaseSearch {
  /** Highest version first. */
  private offers: Offer[] = [];

  constructor(
    private readonly context: Context,
    private readonly project: ForgeProject,
    private readonly requirement: string,
    private readonly installedVersion: string | undefined,
    private readonly locked: readonly Asset[] = [],
  ) {}

  async run(pattern: string | undefined): Promise<void> {
    let [count, found] = [0, false];
    for await (const release of listReleases(this.context, this.project)) {
      const version = versionOfTag(release.tag);
      if (version && (!release.prerelease || this.admitsPrerelease(version))) {
        const offer = new Offer(this.project, release, version, pattern);
        this.offers.push(offer);
        found ||= this.isEligible(offer) && this.serves(offer);
      }
      if (++count >= LEAST_RELEASES_READ && found) break;
    }
    // Several tags can give one version, as in a repository of many products. The one with our asset counts.
    this.offers = this.offers
      .sort(
        (a, b) => compareVersions(b.version, a.version) || Number(this.serves(b)) - Number(this.serves(a)),
      )
      .filter(
        (offer, index, all) =>
          index === 0 || compareVersions(offer.version, (all[index - 1] as Offer).version) !== 0,
      );
  }

  /** Oldest first. */
  listed(hashing: Hashing): Release[] {
    return this.offers
      .map((offer) => ({ ...dated(offer), assets: listedAssets(this.context, offer, hashing) }))
      .reverse();
  }

  /** The chosen release with its checksums, after those above it, which tell why it was chosen. Oldest first. */
  async hashed(version: string, hashing: Hashing): Promise<Release[]> {
    const candidates = this.offers.filter((offer) => compareVersions(offer.version, version) <= 0);
    // A lock's newest release may lack this machine, which then needs an older one.
    const own = candidates.find((offer) =>
      offer.version === version ? this.serves(offer) : this.isEligible(offer) && this.serves(offer),
    );
    const chosen = candidates.filter((offer) => offer.version === version || offer === own).reverse();
    const releases = await Promise.all(
      chosen.map(async (offer) => ({
        ...dated(offer),
        assets: await hashedAssets(this.context, offer, hashing),
      })),
    );
    return [...releases, ...this.listed(hashing).slice(candidates.length)];
  }

  /** What only a forge can explain. The cooldown and an unmet requirement are told as for any package. */
  explainAbsence(requirement: string): ClydeError | undefined {
    const { label } = this.project;
    if (this.offers.length === 0) {
      return new ClydeError("no-release", `${label} has no stable release with a version in its tag`, {
        hint: `clyde installs the files attached to releases; ask for a pre-release by its version, as in ${label}@=1.2.3`,
      });
    }
    const matching = this.offers.filter(({ version }) => satisfies(version, requirement));
    return matching.some((offer) => this.serves(offer))
      ? undefined
      : matching[0]?.absence(this.context.host.platform);
  }

  /** A pre-release whose tag does not say so would pass any range, so it must be asked for exactly. */
  private admitsPrerelease(version: string): boolean {
    return (
      /^[\d.]+-/.test(version) || version === this.installedVersion || this.requirement === `=${version}`
    );
  }

  private isEligible(offer: Offer): boolean {
    const { settings, host } = this.context;
    const isCooling = coolingUntil(dated(offer), settings.cooldown_days, host.now) !== undefined;
    const isInUse =
      offer.version === this.installedVersion ||
      offer.release.assets.some(({ url }) => this.locked.some((asset) => asset.url === url));
    return satisfies(offer.version, this.requirement) && (!isCooling || isInUse);
  }

  private serves(offer: Offer): boolean {
    return offer.keyFor(this.context.host.platform) !== undefined;
  }
}

function dated({ version, release }: Offer): Release {
  return { version, addedAt: release.publishedAt, assets: {} };
}
