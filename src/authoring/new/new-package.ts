import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import { checkName } from "../../package/definition/name.js";
import { platformOfAsset } from "../../package/platform/pick-assets.js";
import { describeLocator, parseRequest } from "../../package/request.js";
import { forgeProjectOfUrl, parseForgeProject } from "../../sources/forge/project.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { type Download, downloadAssets } from "../download-assets.js";
import { blankPackage } from "../edit/blank-package.js";
import { checkVersion, type WrittenRelease, writeRelease } from "../edit/write-release.js";
import { writeRules } from "../edit/write-rules.js";
import { type InferredRule, inferRule, mergeRules } from "../infer-rules.js";
import { withScratchHome } from "../scratch-home.js";
import { writeProvenance } from "../signatures/write-provenance.js";
import { upstreamOnForge } from "./from-forge.js";
import { upstreamAtUrls } from "./from-urls.js";
import type { NewOptions, Upstream } from "./upstream.js";

/** Writes a complete package file from a forge's repository, or from the URLs of one release's assets. */
export function newPackage(
  outer: Context,
  sources: readonly string[],
  options: NewOptions = {},
): Promise<WrittenRelease> {
  return withScratchHome(outer, async (context) => {
    const { heading, version, publishedAt, offers, publication, fetcher } = await upstreamOf(
      context,
      sources,
      options,
    );
    const name = checkName(heading.name, "package");
    const [plain, inFolder = plain] = freePlaces(context, name, options.output);
    const downloads = await downloadAssets(context, offers);
    const rules = await inferEach(context, name, downloads);
    const needsFolder = Object.values(rules).some(({ extraContent }) => extraContent.length > 0);
    const editor = blankPackage(context, needsFolder ? inFolder : plain, heading, fetcher);
    const usable = Object.fromEntries(Object.entries(downloads).filter(([key]) => key in rules));
    // The cooldown counts from the publication, as it does for an install straight from the forge.
    const assets = writeRelease(editor, version, usable, new Date(publishedAt ?? context.host.now));
    writeRules(editor, version, mergeRules(rules));
    await writeProvenance(context, editor, usable, publication);
    editor.save();
    return { file: editor.file, name, version, assets };
  });
}

async function upstreamOf(
  context: Context,
  sources: readonly string[],
  options: NewOptions,
): Promise<Upstream> {
  const { env } = context.host;
  const [source = "", ...more] = sources;
  const exactly = options.release && `=${checkVersion(options.release)}`;
  if (more.length === 0 && /^(github|gitlab|codeberg|forgejo):/.test(source)) {
    const { locator, requirement } = parseRequest(source);
    const project = parseForgeProject(describeLocator(locator), env);
    return upstreamOnForge(context, project, exactly ?? requirement, options);
  }
  const project = more.length === 0 ? forgeProjectOfUrl(source, env) : undefined;
  const page = project && new URL(source).pathname.replace(/(\.git|(\/-)?\/releases(\/latest)?)?\/?$/, "");
  // On GitLab, any path could be a project in a subgroup.
  const isAsset =
    project?.kind === "gitlab" && project.path.split("/").length > 2 && platformOfAsset(project.name);
  if (project && page?.endsWith(`/${project.path}`) && !isAsset)
    return upstreamOnForge(context, project, exactly, options);
  if (options.include === undefined) return upstreamAtUrls(context, sources, options);
  throw new ClydeError("usage", "--include is for a forge's repository", {
    hint: "give only the URLs that you want",
  });
}

/** Where the file may go: on its own, or in a folder if it needs files beside it. */
function freePlaces({ host }: Context, name: string, output: string | undefined): [string, string?] {
  const folder = existsSync(join(host.cwd, "packages")) ? join(host.cwd, "packages") : host.cwd;
  const places: [string, string?] = output
    ? [resolve(host.cwd, output)]
    : [join(folder, `${name}.yaml`), join(folder, name, "index.yaml")];
  const taken = places.find((place) => place && existsSync(place));
  if (!taken) return places;
  throw new ClydeError("conflict", `${taken} exists`, {
    hint: "add releases to it with `clydetools fetch` or `add-assets`, or choose another --name or --output",
  });
}

/** A platform whose asset holds no command is left out, unless that leaves none. */
async function inferEach(
  context: Context,
  name: string,
  downloads: Readonly<Record<string, Download>>,
): Promise<Record<string, InferredRule>> {
  const rules: Record<string, InferredRule> = {};
  const failures: ClydeError[] = [];
  for (const [key, download] of Object.entries(downloads)) {
    try {
      rules[key] = await inferRule(context, name, key, download);
    } catch (error) {
      context.signal?.throwIfAborted();
      failures.push(toClydeError(error).within(download.url));
    }
  }
  const [cause] = failures;
  if (cause && Object.keys(rules).length === 0) {
    const hint =
      "choose another asset, or write the package file by hand; docs/reference/package-format.md describes it";
    throw new ClydeError(cause.code, cause.message, { hint, cause });
  }
  for (const { message } of failures) context.report({ type: "warning", message: `left out ${message}` });
  return rules;
}
