import { readAssetName } from "../../package/platform/asset-name.js";
import { type AssetPick, pickAssets } from "../../package/platform/pick-assets.js";
import { type Platform, platformName, runnableKey } from "../../package/platform/platform.js";
import {
  familyOf,
  schemeOf,
  type TagScheme,
  versionForTag,
  versionOfTag,
} from "../../package/version/tag-version.js";
import { ClydeError } from "../../system/error.js";
import { assetsMatching } from "./asset-pattern.js";
import { type ForgeAsset, type ForgeRelease, latestOf } from "./dialects/dialect.js";
import type { ForgeProject } from "./project.js";

const MAX_LISTED = 30;

/** What one release of a project has for each platform. */
export class Offer {
  /** By platform key. */
  readonly picks: Record<string, AssetPick<ForgeAsset>>;

  readonly version: string;
  readonly family: string;
  readonly scheme: TagScheme;
  /** Its tag gives no version, as `nightly` does, so it may be another build tomorrow. */
  readonly isMoving: boolean;

  constructor(
    private readonly project: ForgeProject,
    readonly release: ForgeRelease,
    private readonly pattern: string | undefined,
  ) {
    const { tag } = release;
    const { assets, isWholeName } = pattern
      ? assetsMatching(release.assets, pattern, tag)
      : { assets: release.assets, isWholeName: false };
    const picks = pickAssets(assets, {
      name: project.name,
      unlabelled: Boolean(pattern),
      anyEnding: isWholeName,
      guessLinux: true,
    });
    this.picks = Object.fromEntries(
      Object.entries(picks).map(([key, pick]) => [pick.needsGlibc ? `${key}-gnu` : key, pick]),
    );
    [this.family, this.scheme] = [familyOf(tag, project.path), schemeOf(tag)];
    this.isMoving = versionOfTag(tag) === undefined;
    // Each build under a moving tag is a release of its own, and not one whose checksum has changed.
    const built = this.isMoving && this.changedAt();
    this.version =
      versionForTag(tag) + (built ? `+${new Date(built).toISOString().replace(/[-:]|\..*/g, "")}` : "");
  }

  /** Versions can be compared only within one. */
  get series(): string {
    return `${this.family} ${this.scheme}`;
  }

  get time(): number {
    return Date.parse(this.release.publishedAt ?? "") || 0;
  }

  get hasAssets(): boolean {
    return Object.keys(this.picks).length > 0;
  }

  get isNamedAfterProject(): boolean {
    return Object.values(this.picks).some(({ asset }) =>
      asset.name.toLowerCase().startsWith(this.project.name),
    );
  }

  /** When it was published, or if later, when a platform's asset was uploaded. Without a platform, any platform's. */
  changedAt(platform?: Platform): string | null {
    const key = platform && this.keyFor(platform);
    const picks = key ? [this.picks[key]] : Object.values(this.picks);
    return latestOf([this.release.publishedAt, ...picks.map((pick) => pick?.asset.uploadedAt)]) ?? null;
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
    const usable = assets.find(
      ({ name }) => readAssetName(name, this.project.name) && this.narrowedTo(name).keyFor(platform),
    );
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
    return new Offer(this.project, this.release, pattern);
  }
}

function listOf(assets: readonly ForgeAsset[]): string {
  const more = assets.length > MAX_LISTED ? [`and ${assets.length - MAX_LISTED} more`] : [];
  return [...assets.slice(0, MAX_LISTED).map(({ name }) => name), ...more]
    .map((line) => `\n  ${line}`)
    .join("");
}
