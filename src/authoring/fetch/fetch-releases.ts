import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { compareVersions } from "../../package/version/version.js";
import { type ForgeKind, forgeProjectOfUrl } from "../../sources/forge/project.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { downloadAssets } from "../download-assets.js";
import { PackageEditor } from "../edit/package-editor.js";
import { writeRelease } from "../edit/write-release.js";
import { nameFromPath, packageFilesOf } from "../package-files.js";
import { withScratchHome } from "../scratch-home.js";
import { writeProvenance } from "../signatures/write-provenance.js";
import { assetsToAdd } from "./follow-release.js";
import { latestFromScript } from "./latest-from-script.js";
import { latestOnForge } from "./latest-on-forge.js";
import { type LatestRelease, withChecksums } from "./latest-release.js";

export interface FetchOptions {
  dryRun?: boolean | undefined;
  /** For each `fetch.js`. */
  timeoutSeconds: number;
  onResult?: (result: FetchResult) => void;
}

export interface FetchResult {
  file: string;
  name: string;
  status: "added" | "current" | "skipped" | "failed";
  /** The one that was added, or else the package's newest. */
  version: string | null;
  /** Those that were added. */
  platforms: string[];
  /** Why it was skipped. */
  reason: string | null;
  error?: ClydeError;
}

/** Adds each package's latest release. Packages go in parallel, and one that fails leaves its file as it was. */
export function fetchReleases(
  outer: Context,
  paths: readonly string[],
  options: FetchOptions,
): Promise<FetchResult[]> {
  return pLimit(outer.settings.parallel_downloads).map(packageFilesOf(outer, paths), async (file) => {
    const blank = { file, name: nameFromPath(file), version: null, platforms: [], reason: null };
    let result: FetchResult;
    try {
      result = { ...blank, ...(await withScratchHome(outer, (context) => fetchOne(context, file, options))) };
    } catch (error) {
      outer.signal?.throwIfAborted();
      result = { ...blank, status: "failed", error: toClydeError(error) };
    }
    options.onResult?.(result);
    return result;
  });
}

async function fetchOne(
  context: Context,
  file: string,
  options: FetchOptions,
): Promise<Pick<FetchResult, "status"> & Partial<FetchResult>> {
  context.signal?.throwIfAborted();
  const editor = PackageEditor.open(context, file);
  const { definition } = editor;
  const newest = definition.releases.at(-1)?.version ?? null;
  const latest = await askFetcher(context, file, definition, options.timeoutSeconds);
  if (typeof latest === "string") return { status: "skipped", version: newest, reason: latest };
  if (newest && compareVersions(latest.version, newest) <= 0) return { status: "current", version: newest };
  const offers = assetsToAdd(context, definition, latest);
  if (!options.dryRun) {
    const downloads = await downloadAssets(context, await withChecksums(latest, offers));
    writeRelease(editor, latest.version, downloads, context.host.now);
    await writeProvenance(context, editor, downloads, latest.publication ?? {});
    editor.save();
  }
  return { status: "added", version: latest.version, platforms: Object.keys(offers) };
}

/** The latest release, or the reason why there is nobody to ask. */
async function askFetcher(
  context: Context,
  file: string,
  { name, repository, releases, fetcher }: PackageDefinition,
  timeoutSeconds: number,
): Promise<LatestRelease | string> {
  const picking = { ...fetcher, name };
  if (fetcher.kind === "Off") return "its fetcher is Off";
  if (fetcher.kind === "Script") return latestFromScript(context, file, picking, timeoutSeconds);
  const kind = fetcher.kind === "Auto" ? undefined : (fetcher.kind.toLowerCase() as ForgeKind);
  const project = forgeProjectOfUrl(repository, context.host.env, { kind, baseUrl: fetcher.baseUrl });
  if (project)
    return latestOnForge(context, project, { ...picking, known: releases.map(({ version }) => version) });
  if (!kind) return repository ? `${repository} is on no forge that clyde knows` : "it names no repository";
  throw new ClydeError("invalid-file", `"${repository}" is not the address of a ${fetcher.kind} repository`, {
    hint: "set `repository` to one like https://HOST/OWNER/REPO",
  });
}
