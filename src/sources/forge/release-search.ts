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
  async releases(hashing: Hashing): Promise<Release[]> {
    const listed = (offer: Offer): Release => ({
      ...dated(offer),
      assets: listedAssets(this.context, offer, hashing),
    });
    const hashed = async (offer: Offer): Promise<Release> => ({
      ...dated(offer),
      assets: await hashedAssets(this.context, offer, hashing),
    });
    if (hashing.purpose === "show") return this.offers.map(listed).reverse();

    const eligible = this.offers.filter((offer) => this.isEligible(offer));
    const best = eligible.find((offer) => this.serves(offer));
    // A lock also serves the platforms that this machine's release lacks.
    const forOthers =
      hashing.purpose === "lock" && eligible.find(({ picks }) => Object.keys(picks).length > 0);
    const chosen = eligible.filter((offer) => offer === best || offer === forOthers);
    if (chosen[0]) {
      // A lock compares every hash that it is given with its own.
      const above = this.offers
        .slice(0, this.offers.indexOf(chosen[0]))
        .filter(
          ({ picks }) =>
            hashing.purpose !== "lock" || Object.values(picks).every(({ asset }) => asset.sha256),
        );
      return [...above.map(listed), ...(await Promise.all(chosen.map(hashed)))].reverse();
    }
    this.explainAbsence();
    return this.offers.map(listed).reverse();
  }

  /** What only a forge can explain. The cooldown and an unmet requirement are told as for any package. */
  private explainAbsence(): void {
    if (this.offers.length === 0) {
      throw new ClydeError(
        "no-release",
        `${this.project.label} has no stable release with a version in its tag`,
        {
          hint: `clyde installs the files attached to releases; ask for a pre-release by its version, as in ${this.project.label}@=1.2.3`,
        },
      );
    }
    const matching = this.offers.filter(({ version }) => satisfies(version, this.requirement));
    const [newest] = matching;
    if (newest && !matching.some((offer) => this.serves(offer)))
      throw newest.absence(this.context.host.platform);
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
