import * as v from "valibot";
import type { Context } from "../../context/context.js";
import type { TextResponse } from "../../fetch/http/http.js";
import { sha256Of } from "../../system/sha256.js";
import { ask } from "./ask.js";
import type { Dialect } from "./dialects/dialect.js";
import { parseReply } from "./parse-reply.js";
import type { ForgeProject } from "./project.js";

const MAX_PAGES = 200;
/** GitHub's answer to a page beyond its first 1,000 releases. */
const PAST_THE_END = 422;
/** The answers to a page that takes the server too long, as one of releases with many assets does. */
const TOO_SLOW = [502, 504];
const SMALLER_PAGES = [25, 10, 5, 2, 1];
const SIZE_STANDS_MS = 86_400_000;

export interface PageOptions {
  /** By default, the most that the forge gives. */
  pageSize?: number | undefined;
  /** How long an earlier answer stands without asking again. */
  freshForMs?: number | undefined;
}

interface Listing<T> extends PageOptions, Pick<Dialect, "headers" | "paging"> {
  url: string;
  item: v.GenericSchema<unknown, T>;
}

interface Page<T> {
  items: T[];
  next?: string | undefined;
}

class PageTooSlow extends Error {}

/** A list, page by page. A further page is fetched only when the caller reads that far. */
export async function* pagesOf<T>(
  context: Context,
  project: ForgeProject,
  listing: Listing<T>,
): AsyncGenerator<T[]> {
  const { paging, pageSize = paging.largest } = listing;
  // Remembered, so that the wait for a timeout comes once, and the kept pages are found offline.
  const memo = `page-size-${sha256Of(listing.url).slice(0, 32)}`;
  const time = context.host.now.getTime();
  const earlier = context.derived.read<{ size: number; time: number }>(memo, "");
  const stands = earlier && (context.settings.offline || time - earlier.time < SIZE_STANDS_MS);
  let size = Math.min(pageSize, stands ? earlier.size : paging.largest);
  let [given, repeated, hasShrunk] = [0, 0, false];
  const urlFrom = (position: number): string =>
    `${listing.url}?${paging.parameter}=${size}${position < size ? "" : `&page=${Math.floor(position / size) + 1}`}`;
  const visited = new Set<string>();
  for (let url: string | undefined = urlFrom(0); url && !visited.has(url) && visited.size < MAX_PAGES; ) {
    const smaller = SMALLER_PAGES.find((candidate) => candidate < size);
    const otherwise = [...(visited.size > 0 ? [PAST_THE_END] : []), ...(smaller ? TOO_SLOW : [])];
    const page: Page<T> | undefined = await pageAt(context, project, { ...listing, url }, otherwise);
    if (!page) {
      size = smaller as number;
      [url, repeated, hasShrunk] = [urlFrom(given), given % size, true];
      continue;
    }
    // Only now is it known that the size was at fault, and not the server.
    if (hasShrunk && given === 0) context.derived.write(memo, "", { size, time });
    const items = page.items.slice(repeated);
    visited.add(url);
    [url, given, repeated, hasShrunk] = [page.next, given + items.length, 0, false];
    yield items;
  }
}

/** `undefined` if the page is too much for the server. */
async function pageAt<T>(
  context: Context,
  project: ForgeProject,
  { url, headers, item, freshForMs }: Listing<T>,
  alsoReads: readonly number[],
): Promise<Page<T> | undefined> {
  const read = (response: TextResponse): Page<T> => {
    if (TOO_SLOW.includes(response.status)) throw new PageTooSlow();
    if (response.status === PAST_THE_END) return { items: [] };
    return { items: parseReply(url, response, v.array(item)), next: nextPageOf(url, response) };
  };
  try {
    return await ask(context, project, { url, headers, freshForMs, alsoReads, read });
  } catch (error) {
    if (error instanceof PageTooSlow) return undefined;
    throw error;
  }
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
