import { VERSION_PATTERN } from "../../package/version/version.js";

// Releases are nearly all of a store's text, and a summary needs none of them. Those that are written exactly
// as tools write them are valid for certain, so they can be left unread without hiding a broken file.

const WORD = String.raw`\w[\w.-]{0,200}`;
const VALUE = String.raw`(?:(?!(?:null|Null|NULL)\n)\w[!-~]{0,2000}(?<!:)|'\w{1,64}')`;
const TIME = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z`;

const assetsAt = (indent: number): string =>
  `(?: {${indent}}(?!assets:)${WORD}:\n {${indent + 2}}url: ${VALUE}\n {${indent + 2}}sha256: ${VALUE}\n){1,100}`;

const RELEASE = new RegExp(
  `  ([\\w.+-]{1,200}):\n(?:(?:    added_at: (?:null|${TIME})\n)?    assets:\n${assetsAt(6)}|${assetsAt(4)})`,
  "y",
);

/** A package file's text with an empty `releases`, or `undefined` if anything in them is out of the ordinary. */
export function withoutReleases(text: string): string | undefined {
  const key = /^releases:\n/m.exec(text);
  if (!key) return undefined;
  const start = key.index + key[0].length;
  let end = start;
  RELEASE.lastIndex = start;
  for (let release = RELEASE.exec(text); release; release = RELEASE.exec(text)) {
    if (!VERSION_PATTERN.test(release[1] as string)) return undefined;
    end = RELEASE.lastIndex;
  }
  const rest = text.slice(end);
  return /^\n*(?:[a-z]|$)/.test(rest) ? text.slice(0, start) + rest : undefined;
}
