import type { Asset, FileMap, InstallRule } from "../../package/definition/definition.js";
import { INFERENCE_VERSION } from "../../package/infer/version.js";
import { fileMapOf } from "../../package/mapping/file-map.js";
import { bestKey, emulatedPlatform, type Platform, platformName } from "../../package/platform/platform.js";
import type { ForgeAsset } from "../forge/dialects/dialect.js";
import { downloadOf, type RegistryDownload } from "./format/download.js";
import { type RegistryEntry, repositoryOf } from "./format/entry.js";
import { entryFault } from "./format/fault.js";
import { obstacleOf } from "./format/obstacle.js";
import { entryAt, entryOn, goPlatformOf } from "./format/overrides.js";
import { registryProvenance } from "./provenance.js";
import type { FoundTag } from "./tag-search.js";

export interface OfferedDownload extends RegistryDownload {
  /** As the forge lists it, where it is a release's asset. */
  listed: ForgeAsset | undefined;
}

const COMMAND_NAME = /^(?!\.+$)[^/\\:*?"<>|$%\p{Cc}]+$/u;
const WINDOWS_ENDING = /\.(exe|cmd|bat|ps1|sh|jar)$/i;

/** The registry describes no others. */
export const REGISTRY_PLATFORMS: readonly Platform[] = (["x86_64", "aarch64"] as const).flatMap((arch) => [
  { arch, os: "linux", libc: "gnu" },
  { arch, os: "macos" },
  { arch, os: "windows" },
]);

/** What one tag has for each of some platforms. */
export class TagOffer {
  /** By platform key. */
  readonly downloads: Record<string, OfferedDownload> = {};
  private readonly entry: RegistryEntry;

  constructor(
    entry: RegistryEntry,
    readonly found: FoundTag,
    platforms: readonly Platform[],
  ) {
    this.entry = entryAt(entry, found.tag);
    const tellsLibcs = this.entry.overrides?.some(({ variants }) => variants?.length);
    for (const platform of platforms) {
      const libcs = platform.libc && tellsLibcs ? (["gnu", "musl"] as const) : [undefined];
      for (const libc of libcs) {
        const download = this.on(libc ? { ...platform, libc } : platform);
        if (typeof download !== "string")
          this.downloads[platformName(platform) + (libc ? `-${libc}` : "")] = download;
      }
    }
  }

  keyFor(platform: Platform): string | undefined {
    return (
      bestKey(this.downloads, platform) ?? bestKey(this.downloads, emulatedPlatform(platform) ?? platform)
    );
  }

  rules(name: string): Record<string, InstallRule> {
    return Object.fromEntries(
      Object.entries(this.downloads).map(([key, download]) => {
        const files = declaredFiles(name, download, key.endsWith("-windows"));
        return [key, { strip: 0, files, extraFiles: {}, tests: [], infer: INFERENCE_VERSION }];
      }),
    );
  }

  /** The download, or why there is none, as the end of a sentence. */
  on(platform: Platform): OfferedDownload | string {
    const { tag, release } = this.found;
    const isDescribed = REGISTRY_PLATFORMS.some(
      ({ arch, os }) => arch === platform.arch && os === platform.os,
    );
    const download = isDescribed ? downloadOf(this.entry, tag, platform) : "unsupported";
    if (download === "unsupported") return `has no asset for ${platformName(platform)}`;
    if (download === "no_asset") return "has no assets";
    if (download === "error_message")
      return `is refused by its registry: ${this.entry.error_message?.trim()}`;
    if (download === "compiler") return obstacleOf(entryOn(this.entry, goPlatformOf(platform)), "") as string;
    const obstacle = obstacleOf(download.entry, download.asset);
    if (obstacle) return `${obstacle} for ${platformName(platform)}, which clyde cannot unpack`;
    const isOwn =
      release?.project.path === repositoryOf(download.entry) &&
      download.url.startsWith(
        `https://github.com/${release?.project.path}/releases/download/${release?.tag}/`,
      );
    const assets = (isOwn && release?.assets) || [];
    // GitHub ignores case in an asset's URL, and some entries rely on that.
    const listed = assets.find(({ name }) => name.toLowerCase() === download.asset.toLowerCase());
    if (assets.length > 0 && !listed)
      return `has no asset for ${platformName(platform)}: its release lacks ${download.asset}`;
    return { ...download, listed, url: download.entry.private && listed ? listed.url : download.url };
  }
}

/** With whatever signatures the entry declares for it. */
export function assetOf(download: RegistryDownload, sha256: string): Asset {
  const provenance = registryProvenance(download);
  return { url: download.url, sha256, ...(provenance && { provenance }) };
}

/** The commands, and the tool's home if the entry names one. The rest is inferred from the asset. */
function declaredFiles(name: string, { files, isRaw, root }: RegistryDownload, isWindows: boolean): FileMap {
  const commands = files.map((file): [string, string] => {
    if (!COMMAND_NAME.test(file.name)) throw entryFault(`"${file.name}" is not a command's name`);
    const ending =
      isWindows && !WINDOWS_ENDING.test(file.name) ? (WINDOWS_ENDING.exec(file.src)?.[0] ?? ".exe") : "";
    return [isRaw ? "${asset_name}" : root ? `${root}/${file.src}` : file.src, `bin/${file.name}${ending}`];
  });
  return fileMapOf(root ? [[root, `opt/${name}/`], ...commands] : commands);
}
