import * as v from "valibot";
import type { Context } from "../../context/context.js";
import { enterpriseOrigin } from "../../fetch/auth/forge-tokens.js";
import { toClydeError } from "../../system/error.js";
import { ask, hasToken } from "./ask.js";
import { type ForgeRelease, isDownloadable, type Repository } from "./dialects/dialect.js";
import { forgejo } from "./dialects/forgejo.js";
import { github } from "./dialects/github.js";
import { gitlab } from "./dialects/gitlab.js";
import { type PageOptions, pagesOf } from "./pages.js";
import { parseReply } from "./parse-reply.js";
import type { ForgeProject } from "./project.js";

export { hasToken };

const DIALECTS = { github, gitlab, forgejo };
const DAY_MS = 86_400_000;

/** The published releases, latest first. A further page is fetched only when the caller reads that far. */
export async function* releasePages(
  context: Context,
  project: ForgeProject,
  options: PageOptions = {},
): AsyncGenerator<ForgeRelease[]> {
  const { releasesUrl: url, release: item, headers, paging } = DIALECTS[project.kind](project);
  for await (const page of pagesOf(context, project, { ...options, url, item, headers, paging }))
    yield await located(
      context,
      project,
      page.flatMap((release) => release ?? []),
    );
}

export async function* listReleases(
  context: Context,
  project: ForgeProject,
  options: PageOptions = {},
): AsyncGenerator<ForgeRelease> {
  for await (const page of releasePages(context, project, options)) yield* page;
}

/** The names of the repository's tags, in the forge's order. */
export async function* tagPages(
  context: Context,
  project: ForgeProject,
  options: PageOptions = {},
): AsyncGenerator<string[]> {
  const { tagsUrl: url, headers, paging } = DIALECTS[project.kind](project);
  const item = v.object({ name: v.string() });
  for await (const page of pagesOf(context, project, { ...options, url, item, headers, paging }))
    yield page.map(({ name }) => name);
}

export async function* listTags(
  context: Context,
  project: ForgeProject,
  options: PageOptions = {},
): AsyncGenerator<string> {
  for await (const page of tagPages(context, project, options)) yield* page;
}

/** `undefined` if no published release has this tag. */
export async function releaseByTag(
  context: Context,
  project: ForgeProject,
  tag: string,
): Promise<ForgeRelease | undefined> {
  const { releaseUrl, release } = DIALECTS[project.kind](project);
  const found = await askApi(context, project, releaseUrl(tag), release);
  return found && (await located(context, project, [found]))[0];
}

/** One request to an address below `project.apiUrl`, with the login if there is one. `undefined` for a 404. */
export function askApi<T>(
  context: Context,
  project: ForgeProject,
  url: string,
  schema: v.GenericSchema<unknown, T>,
): Promise<T | undefined> {
  return ask(context, project, {
    url,
    headers: DIALECTS[project.kind](project).headers,
    alsoReads: [404],
    read: (response) => (response.status === 404 ? undefined : parseReply(url, response, schema)),
  });
}

/** It seldom changes and every request counts against a rate limit, so an answer stands for a day. */
export function describeRepository(context: Context, project: ForgeProject): Promise<Repository> {
  const { repositoryUrl: url, headers, repository } = DIALECTS[project.kind](project);
  return ask(context, project, {
    url,
    headers,
    freshForMs: DAY_MS,
    read: (response) => parseReply(url, response, repository),
  });
}

/** A description is not worth failing a command for. */
export async function describeIfPossible(
  context: Context,
  project: ForgeProject,
): Promise<Repository | undefined> {
  try {
    return await describeRepository(context, project);
  } catch (error) {
    context.signal?.throwIfAborted();
    context.report({ type: "detail", message: toClydeError(error).message });
    return undefined;
  }
}

/** Gives each asset the address that opens it. */
async function located(
  context: Context,
  project: ForgeProject,
  releases: ForgeRelease[],
): Promise<ForgeRelease[]> {
  const [privateUrl] = releases.flatMap(({ assets }) => assets.flatMap((asset) => asset.privateUrl ?? []));
  const isPrivate = privateUrl !== undefined && (await needsLogin(context, project, privateUrl));
  return releases.map((release) => ({
    ...release,
    assets: release.assets
      .map(({ privateUrl, ...asset }) => ({ ...asset, url: (isPrivate && privateUrl) || asset.url }))
      .filter(isDownloadable),
  }));
}

async function needsLogin(context: Context, project: ForgeProject, privateUrl: string): Promise<boolean> {
  // Without a login, what we can list is public.
  if (!hasToken(context, project)) return false;
  // In private mode, an Enterprise server wants a session even for a repository that it calls public.
  if (project.kind === "github" && privateUrl.startsWith(`${enterpriseOrigin(context.host.env)}/`))
    return true;
  try {
    return (await describeRepository(context, project)).isPrivate;
  } catch (error) {
    // A token may be allowed to read releases and nothing else.
    if (toClydeError(error).code === "not-found") return true;
    throw error;
  }
}
