import type { Context } from "../../context/context.js";
import { Catalog } from "../../sources/catalog.js";
import type { PackageSummary } from "../../sources/store/store.js";
import { openStores } from "../../sources/store/store-list.js";
import { byName } from "../../system/order.js";

export interface SearchMatch extends PackageSummary {
  store: string;
}

type Matcher = (text: string) => boolean;

/** Finds a text or a glob in names, then in descriptions; `cmd:NAME` looks among commands. Case is ignored. */
export async function search(context: Context, query: string): Promise<SearchMatch[]> {
  const matches = await matching(new Catalog(context), query.toLowerCase());
  return matches.map(({ name, description, commands, store, package: fullName, unavailable }) => ({
    ...{ name, description, commands, store },
    ...(fullName && { package: fullName }),
    ...(unavailable && { unavailable }),
  }));
}

/** What to do when nothing matches, if the home lacks a default store. */
export async function whereElseToSearch(context: Context): Promise<string | undefined> {
  const { moreStoresHint } = await import("../../sources/store/not-found.js");
  return moreStoresHint(context, openStores(context));
}

async function matching(catalog: Catalog, wanted: string): Promise<SearchMatch[]> {
  if (wanted.startsWith("cmd:")) {
    const command = wanted.slice("cmd:".length).replace(/\.exe$/, "");
    const matches = (await globMatcher(command)) ?? ((text) => text === command);
    return (
      await catalog.summaries(({ commands }) => commands.some((name) => matches(name.toLowerCase())))
    ).sort(byName);
  }
  const glob = await globMatcher(wanted);
  const matches: Matcher = (text) =>
    text.toLowerCase().includes(wanted) || glob?.(text.toLowerCase()) === true;
  // A registry's package is also known by its full name and by its commands.
  const isNamedBy = ({ package: fullName, commands }: PackageSummary, store: string): boolean =>
    fullName !== undefined &&
    (matches(fullName) ||
      (wanted.includes("/") && `${store}/${fullName}`.toLowerCase() === wanted) ||
      commands.includes(wanted));
  const rank = (found: SearchMatch): number => {
    if (found.name.toLowerCase() === wanted) return 0;
    if (found.package && found.commands.includes(wanted)) return 1;
    return matches(shortNameOf(found)) ? 2 : 3;
  };
  const isMatch = (found: PackageSummary, store: string): boolean =>
    matches(shortNameOf(found)) || matches(found.description) || isNamedBy(found, store);
  return (await catalog.summaries(isMatch)).sort((a, b) => rank(a) - rank(b) || byName(a, b));
}

function shortNameOf({ name }: PackageSummary): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

async function globMatcher(pattern: string): Promise<Matcher | undefined> {
  if (!/[*?[{]/.test(pattern)) return undefined;
  const { default: picomatch } = await import("picomatch/posix.js");
  const matches = picomatch(pattern.replaceAll("/", " "), { dot: true });
  // A slash in a description is no folder boundary.
  return (text) => matches(text.replaceAll("/", " "));
}
