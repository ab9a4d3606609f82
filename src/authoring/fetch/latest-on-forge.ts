import { unescape as percentDecoded } from "node:querystring";
import type { Context } from "../../context/context.js";
import { type PickOptions, pickAssets } from "../../package/platform/pick-assets.js";
import { ANY_VERSION, satisfies } from "../../package/version/requirement.js";
import { versionOfTag } from "../../package/version/tag-version.js";
import { compareVersions } from "../../package/version/version.js";
import { PublishedChecksums } from "../../sources/forge/checksums.js";
import { listReleases } from "../../sources/forge/client.js";
import type { ForgeAsset, ForgeRelease } from "../../sources/forge/dialects/dialect.js";
import type { ForgeProject } from "../../sources/forge/project.js";
import { ClydeError } from "../../system/error.js";
import type { LatestRelease } from "./latest-release.js";

/** A fix to an older line may be published after the highest version, but not this many releases after. */
const COMPARED = 20;
const MAX_LISTED = 8;

export interface AssetSearch extends PickOptions {
  /** Versions that the package has. Whatever was published before one of them is not looked at. */
  known?: readonly string[];
  requirement?: string | undefined;
}

/** The highest of the recent releases that is no pre-release and has an asset for some platform. */
export async function latestOnForge(
  context: Context,
  project: ForgeProject,
  search: AssetSearch,
): Promise<LatestRelease> {
  const { known = [], requirement = ANY_VERSION } = search;
  const usable: LatestRelease[] = [];
  let passedOver: ClydeError | undefined;
  let sinceFirstUsable = 0;
  for await (const release of listReleases(context, project)) {
    if (usable.length > 0 && ++sinceFirstUsable >= COMPARED) break;
    const version = versionOfTag(release.tag);
    if (release.prerelease || (version && !satisfies(version, requirement))) continue;
    const picks = pickAssets(release.assets, search);
    const isKnown = version !== undefined && known.includes(version);
    if (version && (isKnown || Object.keys(picks).length > 0)) {
      const checksums = new PublishedChecksums(context, project, release);
      usable.push({
        version,
        picks,
        publishedAt: release.publishedAt,
        // A private repository's files are at numbered addresses, which say nothing of the next release's.
        publication: {
          project,
          files: release.assets.filter(({ url, name }) => percentDecoded(url).endsWith(`/${name}`)),
        },
        checksumOf: (asset) => checksums.of(asset as ForgeAsset),
      });
    } else if (usable.length === 0) passedOver ??= unusable(project, release, version);
    if (isKnown) break;
  }
  const [latest] = usable.sort((a, b) => compareVersions(b.version, a.version));
  if (!latest) throw passedOver ?? noRelease(project, requirement);
  if (passedOver) context.report({ type: "warning", message: `${passedOver.message}; passing over it` });
  return latest;
}

function unusable(
  { label }: ForgeProject,
  { tag, assets }: ForgeRelease,
  version: string | undefined,
): ClydeError {
  if (!version) {
    return new ClydeError("no-release", `the tag "${tag}" of ${label} does not end in a version`, {
      hint: "give the version and the URLs yourself, with `clydetools add-assets` or `clydetools new --release`",
    });
  }
  const names = assets.slice(0, MAX_LISTED).map(({ name }) => name);
  const held = [...names, ...(assets.length > MAX_LISTED ? ["…"] : [])].join(", ") || "no files";
  return new ClydeError("no-release", `${tag} of ${label} has no asset for any platform (it has ${held})`, {
    hint: "check the fetcher's `include`; for names that give no platform, set its `os` and `arch`",
  });
}

function noRelease({ label }: ForgeProject, requirement: string): ClydeError {
  const matching = requirement === ANY_VERSION ? "" : ` that matches ${requirement}`;
  return new ClydeError("no-release", `${label} has no release${matching}`, {
    hint: "drafts, pre-releases and bare tags do not count",
  });
}
