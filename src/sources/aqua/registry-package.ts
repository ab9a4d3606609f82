import { mkdirSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { definitionWith, type PackageDefinition, type Release } from "../../package/definition/definition.js";
import { PENDING_SHA256 } from "../../package/definition/pending-hash.js";
import { emulatedPlatform } from "../../package/platform/platform.js";
import { describeOrigin, isSameSource, type Origin } from "../../package/resolution.js";
import { coolingUntil } from "../../package/select-release.js";
import { ANY_VERSION, satisfies } from "../../package/version/requirement.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import type { InstalledRelease, LookupOptions } from "../forge/lookup.js";
import type { FoundPackage } from "../source.js";
import { AssetHashes } from "./asset-hashes.js";
import { type RegistryEntry, repositoryOf } from "./format/entry.js";
import { needsCompiler } from "./format/obstacle.js";
import type { RegistryListing } from "./listing.js";
import { assetOf, REGISTRY_PLATFORMS, TagOffer } from "./tag-offer.js";
import { type FoundTag, TagSearch } from "./tag-search.js";

export interface RegistryQuery {
  name: string;
  origin: Origin;
  listing: RegistryListing;
  entry: RegistryEntry;
  requirement: string;
  options: LookupOptions;
}

const ONLY_PREBUILT =
  "clyde installs only prebuilt programs, from archives that it can unpack; install this one another way";

/** A registry's entry as a package, with the releases that its forge lists. */
export async function registryPackage(context: Context, query: RegistryQuery): Promise<FoundPackage> {
  const { purpose = "install", dryRun } = query.options;
  // Answers are kept only in a home's folder, and `download` and `run` promise that the next time works offline.
  if (purpose === "install" && !dryRun) mkdirSync(context.home.root, { recursive: true });
  try {
    return await new RegistryPackage(context, query).find();
  } catch (cause) {
    const error = toClydeError(cause);
    throw error.code === "invalid-file"
      ? error.within(`the entry of ${describeOrigin(query.origin)} is faulty`)
      : error;
  }
}

class RegistryPackage {
  /** Oldest first. */
  private offers: TagOffer[] = [];
  private readonly search: TagSearch;
  private readonly installed: InstalledRelease | undefined;
  private readonly label: string;

  constructor(
    private readonly context: Context,
    private readonly query: RegistryQuery,
  ) {
    const { name, origin, entry, requirement, options } = query;
    const present = options.installed?.get(name);
    this.installed = present && isSameSource(present.origin, origin) ? present : undefined;
    this.label = describeOrigin(origin);
    this.search = new TagSearch(context, entry, requirement, (found) => this.isInUse(found));
  }

  async find(): Promise<FoundPackage> {
    const { entry, origin, options } = this.query;
    const { platform } = this.context.host;
    const needsAll = options.purpose === "show" || options.purpose === "lock";
    const platforms = REGISTRY_PLATFORMS.filter(
      ({ os, arch }) =>
        needsAll ||
        (os === platform.os && [platform, emulatedPlatform(platform)].some((it) => it?.arch === arch)),
    );
    this.offers = (await this.tags()).map((found) => new TagOffer(entry, found, platforms));
    const definition = this.definition();
    return {
      definition,
      origin,
      withChecksums: (version) => this.hashed(definition, version),
      explainAbsence: (requirement) => this.explainAbsence(requirement),
    };
  }

  /** `show` and `resolve` install nothing, so they say what they can without the forge. */
  private async tags(): Promise<FoundTag[]> {
    const { purpose } = this.query.options;
    try {
      this.refuseUnavailable();
      const tags = await this.search.run();
      if (purpose === "show" && !this.search.hasList) throw this.explainAbsence(ANY_VERSION);
      return tags;
    } catch (cause) {
      this.context.signal?.throwIfAborted();
      const { code, message } = toClydeError(cause);
      const canGuess =
        purpose === "resolve" && this.search.exactName && ["network", "offline"].includes(code);
      if (code === "invalid-file" || (purpose !== "show" && !canGuess)) throw cause;
      this.context.report({ type: "warning", message });
      return canGuess ? this.search.assumed() : [];
    }
  }

  /** An old version that was still prebuilt is installed only if it is asked for. */
  private refuseUnavailable(): void {
    const { entry, listing, requirement, options } = this.query;
    const isNeverBuilt = [entry, ...(entry.version_overrides ?? [])].every((it) =>
      needsCompiler({ ...entry, ...it }),
    );
    const wantsCurrent = requirement === ANY_VERSION && options.purpose !== "lock";
    if (listing.unavailable && (isNeverBuilt || wantsCurrent))
      throw new ClydeError("unsupported", `${this.label} ${listing.unavailable}`, { hint: ONLY_PREBUILT });
  }

  private definition(): PackageDefinition {
    const { name, entry, listing } = this.query;
    const repository = repositoryOf(entry) ? `https://github.com/${repositoryOf(entry)}` : "";
    return definitionWith({
      ...{ name, description: listing.description, homepage: entry.link ?? repository, repository },
      ...(entry.env && { env: entry.env }),
      releases: this.offers.map((offer) => this.listed(offer)),
      installs: this.offers.map((offer) => ({ version: offer.found.version, rules: offer.rules(name) })),
    });
  }

  private listed({ found, downloads }: TagOffer): Release {
    const assets = Object.entries(downloads).map(([key, download]) => [
      key,
      assetOf(download, PENDING_SHA256),
    ]);
    return {
      version: found.version,
      addedAt: found.release?.publishedAt ?? null,
      assets: Object.fromEntries(assets),
    };
  }

  /** The chosen release with its checksums, before those above it, which tell why it was chosen. */
  private async hashed(definition: PackageDefinition, version: string): Promise<PackageDefinition> {
    const { context, installed, query } = this;
    const place = this.offers.findIndex(({ found }) => found.version === version);
    // A lock's newest release may lack this machine, which then needs an older one.
    const own = this.offers
      .slice(0, place + 1)
      .findLast(
        (offer, index) => offer.keyFor(context.host.platform) && (index === place || this.isEligible(offer)),
      );
    const chosen = this.offers.filter((offer, index) => index === place || offer === own);
    const releases = chosen.map(async (offer): Promise<Release> => {
      const recorded = (installed?.version === offer.found.version && installed.sha256) || undefined;
      const hashes = new AssetHashes(
        context,
        offer,
        `${this.label} ${offer.found.tag}`,
        query.options,
        recorded,
      );
      return { ...this.listed(offer), assets: await hashes.assets() };
    });
    return {
      ...definition,
      releases: [...(await Promise.all(releases)), ...definition.releases.slice(place + 1)],
    };
  }

  private explainAbsence(requirement: string): ClydeError | undefined {
    const { label, search } = this;
    const matching = this.offers.filter(({ found }) => satisfies(found.version, requirement));
    const [newest, platform] = [matching.at(-1), this.context.host.platform];
    if (newest && !matching.some((offer) => offer.keyFor(platform))) {
      const reason = newest.on(platform) as string;
      const isObstacle = /^(needs|comes)/.test(reason);
      return new ClydeError(
        isObstacle ? "unsupported" : "no-release",
        `${label} ${newest.found.tag} ${reason}`,
        {
          hint: isObstacle ? ONLY_PREBUILT : `\`clyde show ${label}\` lists each version's platforms`,
        },
      );
    }
    if (this.offers.length > 0) return undefined;
    const why = !search.hasList
      ? "has no list of versions"
      : search.exactName
        ? `has no release with the tag ${search.exactName}`
        : "has no release with a version in its tag";
    return new ClydeError("no-release", `${label} ${why}`, {
      hint: `name a tag exactly as its publisher spells it, as in ${label}@=${search.unversioned ?? "TAG"}`,
    });
  }

  private isEligible(offer: TagOffer): boolean {
    const { settings, host } = this.context;
    const isCooling = coolingUntil(this.listed(offer), settings.cooldown_days, host.now) !== undefined;
    return (
      satisfies(offer.found.version, this.query.requirement) && (!isCooling || this.isInUse(offer.found))
    );
  }

  private isInUse({ version, release }: FoundTag): boolean {
    const { locked = [] } = this.query.options;
    const folder = `/${release?.project.path}/releases/download/${release?.tag}/`;
    return version === this.installed?.version || locked.some(({ url }) => url.includes(folder));
  }
}
