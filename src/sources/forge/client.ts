import * as v from "valibot";
import type { Context } from "../../context/context.js";
import type { TextResponse } from "../../fetch/http/http.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { ask } from "./ask.js";
import { type ForgeRelease, isDownloadable, type Repository } from "./dialects/dialect.js";
import { forgejo } from "./dialects/forgejo.js";
import { github } from "./dialects/github.js";
import { gitlab } from "./dialects/gitlab.js";
import type { ForgeProject } from "./project.js";
import { tokenVariableOf } from "./refusal.js";

const DIALECTS = { github, gitlab, forgejo };
const MAX_PAGES = 200;
const DAY_MS = 86_400_000;
/** GitHub's answer to a page beyond its first 1,000 releases. */
const PAST_THE_END = 422;

interface Page<T> {
  items: T[];
  next?: string | undefined;
}

/** The published releases, latest first. A further page is fetched only when the caller reads that far. */
export async function* listReleases(context: Context, project: ForgeProject): AsyncGenerator<ForgeRelease> {
  const { releasesUrl, release } = DIALECTS[project.kind](project);
  for await (const item of listPages(context, project, releasesUrl, release))
    if (item) yield await located(context, project, item);
}

/** The names of the repository's tags, in the forge's order, and as lazily. */
export async function* listTags(context: Context, project: ForgeProject): AsyncGenerator<string> {
  const { tagsUrl } = DIALECTS[project.kind](project);
  for await (const { name } of listPages(context, project, tagsUrl, v.object({ name: v.string() })))
    yield name;
}

/** `undefined` if no published release has this tag. */
export async function releaseByTag(
  context: Context,
  project: ForgeProject,
  tag: string,
): Promise<ForgeRelease | undefined> {
  const { releaseUrl, release } = DIALECTS[project.kind](project);
  const found = await askApi(context, project, releaseUrl(tag), release);
  return found && located(context, project, found);
}

/** Whether requests to the project's API carry a login, and so have more than the anonymous rate limit. */
export function hasToken(context: Context, project: ForgeProject): boolean {
  return tokenVariableOf(context, project) !== undefined;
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

async function* listPages<T>(
  context: Context,
  project: ForgeProject,
  first: string,
  item: v.GenericSchema<unknown, T>,
): AsyncGenerator<T> {
  const { headers } = DIALECTS[project.kind](project);
  const visited = new Set<string>();
  for (let url: string | undefined = first; url && !visited.has(url) && visited.size < MAX_PAGES; ) {
    const current: string = url;
    const read = (response: TextResponse): Page<T> =>
      response.status === PAST_THE_END
        ? { items: [] }
        : { items: parseReply(current, response, v.array(item)), next: nextPageOf(current, response) };
    const alsoReads = visited.size > 0 ? [PAST_THE_END] : [];
    const page: Page<T> = await ask(context, project, { url, headers, read, alsoReads });
    visited.add(url);
    url = page.next;
    yield* page.items;
  }
}

async function located(
  context: Context,
  project: ForgeProject,
  release: ForgeRelease,
): Promise<ForgeRelease> {
  const isPrivate = await needsToken(context, project, [release]);
  const assets = release.assets.map(({ privateUrl, ...asset }) => ({
    ...asset,
    url: (isPrivate && privateUrl) || asset.url,
  }));
  return { ...release, assets: assets.filter(isDownloadable) };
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

/** `undefined` while no asset has a second address. Without a token, what we can list is public. */
async function needsToken(
  context: Context,
  project: ForgeProject,
  releases: readonly ForgeRelease[],
): Promise<boolean | undefined> {
  if (!tokenVariableOf(context, project)) return false;
  if (!releases.some(({ assets }) => assets.some(({ privateUrl }) => privateUrl))) return undefined;
  try {
    return (await describeRepository(context, project)).isPrivate;
  } catch (error) {
    // A token may be allowed to read releases and nothing else.
    if (toClydeError(error).code === "not-found") return true;
    throw error;
  }
}

function parseReply<T>(url: string, { text }: TextResponse, schema: v.GenericSchema<unknown, T>): T {
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(undefined, "it is not JSON"), schema), text, {
    abortEarly: true,
  });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const where = v.getDotPath(issue);
  throw new ClydeError(
    "network",
    `${publicUrl(url)} gave a malformed reply: ${where ? `${where}: ` : ""}${issue.message.slice(0, 200)}`,
    {
      hint: "check that this is the address of the forge's API, and that no proxy answers in its place",
    },
  );
}

function nextPageOf(url: string, { headers }: TextResponse): string | undefined {
  const link = /<([^>]*)>\s*;\s*rel="?next\b/.exec(String(headers.link ?? ""))?.[1];
  const next = new URL(url);
  if (link !== undefined && URL.canParse(link, url)) {
    const linked = new URL(link, url);
    if (linked.origin === next.origin) return linked.href;
    // A forge behind a proxy may not know the address by which we reach it.
    next.search = linked.search;
  } else if (headers["x-next-page"]) next.searchParams.set("page", String(headers["x-next-page"]));
  else return undefined;
  return next.href;
}
