import { type AssetPick, pickAssets } from "../../package/platform/pick-assets.js";
import { type Platform, platformName, runnableKey } from "../../package/platform/platform.js";
import { ClydeError } from "../../system/error.js";
import { assetsMatching } from "./asset-pattern.js";
import type { ForgeAsset, ForgeRelease } from "./dialects/dialect.js";
import type { ForgeProject } from "./project.js";

const MAX_LISTED = 30;

/** What one release of a project has for each platform. */
export class Offer {
  /** By platform key. */
  readonly picks: Record<string, AssetPick<ForgeAsset>>;

  constructor(
    private readonly project: ForgeProject,
    readonly release: ForgeRelease,
    readonly version: string,
    private readonly pattern: string | undefined,
  ) {
    const assets = pattern ? assetsMatching(release.assets, pattern, release.tag) : release.assets;
    const picks = pickAssets(assets, { name: project.name, unlabelled: Boolean(pattern), guessLinux: true });
    this.picks = Object.fromEntries(
      Object.entries(picks).map(([key, pick]) => [pick.needsGlibc ? `${key}-gnu` : key, pick]),
    );
  }

  get title(): string {
    return `${this.project.label} ${this.version}`;
  }

  keyFor(platform: Platform): string | undefined {
    return runnableKey(this.picks, platform);
  }

  ambiguity(key: string): ClydeError {
    const { asset, rivals } = this.picks[key] as AssetPick<ForgeAsset>;
    const message = `${this.title} has several assets for ${key}:${listOf([asset, ...rivals])}`;
    return new ClydeError("ambiguous", message, { hint: `choose one with ${this.flagFor(asset)}` });
  }

  absence(platform: Platform): ClydeError {
    const { assets } = this.release;
    const matching = this.pattern ? ` that matches "${this.pattern}"` : "";
    const message = `${this.title} has no asset for ${platformName(platform)}${matching}${assets.length > 0 ? `; it has:${listOf(assets)}` : ""}`;
    const usable = assets.find(({ name }) => this.narrowedTo(name).keyFor(platform));
    return new ClydeError("no-release", message, {
      hint: usable
        ? `if one of them is a program that runs here, name it with ${this.flagFor(usable)}`
        : "clyde installs only prebuilt programs; if the project has them elsewhere, write a package file",
    });
  }

  /** Prefers a pattern that leaves the platform open, so that it also serves a lock. */
  private flagFor(asset: ForgeAsset): string {
    const starts = [...asset.name.matchAll(/[-_.]/g)].map(
      ({ index }) => `${asset.name.slice(0, index + 1)}*`,
    );
    const settles = (pattern: string): boolean =>
      Object.values(this.narrowedTo(pattern).picks).some(
        (pick) => pick.asset === asset && pick.rivals.length === 0,
      );
    const pattern = starts.filter((start) => !/\d[-_.]\*$/.test(start)).find(settles) ?? asset.name;
    const flag = `--asset '${pattern.replace(/[^\w.+*-]/g, "?")}'`;
    return `\`clyde install ${this.project.label} ${flag}\`, or \`asset:\` in a manifest`;
  }

  private narrowedTo(pattern: string): Offer {
    return new Offer(this.project, this.release, this.version, pattern);
  }
}

function listOf(assets: readonly ForgeAsset[]): string {
  const more = assets.length > MAX_LISTED ? [`and ${assets.length - MAX_LISTED} more`] : [];
  return [...assets.slice(0, MAX_LISTED).map(({ name }) => name), ...more]
    .map((line) => `\n  ${line}`)
    .join("");
}
