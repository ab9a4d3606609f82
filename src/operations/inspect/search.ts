import type { Context } from "../../context/context.js";
import { Catalog } from "../../sources/catalog.js";
import type { PackageSummary } from "../../sources/store/store.js";
import { byName } from "../../system/order.js";

export interface SearchMatch extends PackageSummary {
  store: string;
}

type Matcher = (text: string) => boolean;

/** Finds a text or a glob in names, then in descriptions; `cmd:NAME` looks among commands. Case is ignored. */
export async function search(context: Context, query: string): Promise<SearchMatch[]> {
  const packages = (await new Catalog(context).summaries()).map(({ name, description, commands, store }) => ({
    name,
    description,
    commands,
    store,
  }));
  const wanted = query.toLowerCase();
  if (wanted.startsWith("cmd:")) {
    const command = wanted.slice("cmd:".length).replace(/\.exe$/, "");
    const matches = (await globMatcher(command)) ?? ((text) => text === command);
    return packages
      .filter(({ commands }) => commands.some((name) => matches(name.toLowerCase())))
      .sort(byName);
  }
  const glob = await globMatcher(wanted);
  const matches: Matcher = (text) =>
    text.toLowerCase().includes(wanted) || glob?.(text.toLowerCase()) === true;
  const rank = ({ name }: SearchMatch): number => (name.toLowerCase() === wanted ? 0 : matches(name) ? 1 : 2);
  return packages
    .filter(({ name, description }) => matches(name) || matches(description))
    .sort((a, b) => rank(a) - rank(b) || byName(a, b));
}

async function globMatcher(pattern: string): Promise<Matcher | undefined> {
  if (!/[*?[{]/.test(pattern)) return undefined;
  const { default: picomatch } = await import("picomatch/posix.js");
  const matches = picomatch(pattern.replaceAll("/", " "), { dot: true });
  // A slash in a description is no folder boundary.
  return (text) => matches(text.replaceAll("/", " "));
}
