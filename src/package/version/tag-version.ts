import { repositoryNameOf } from "../repository-name.js";
import { VERSION_PATTERN } from "./version.js";

const COMMIT = /(?:^|[-_.])g?(?=\d*[a-f])[0-9a-f]{7,}$/;
/** What follows a version without making it a pre-release: a packaging revision, a letter, a time of day. */
const REVISION =
  /(?<=\d\.\d+)(?:[-_](\d+)|[-_.](?:stable|release|final|lts|ga)|([a-z]))$|(?<=-\d\d)(T[\d-]+Z)$/i;
const PRERELEASE =
  /(?<=\d\.\d+)(?:[-_.]?((?:alpha|beta|rc|pre|dev|[abm]\d)[-_.0-9a-z]*)|-([a-z][-_.0-9a-z]*))$/i;
const DATE = /(?:19|20)\d\d-(?:0[1-9]|1[0-2])(?:-\d\d(?:[-._]\d+)*)?/;
const TAIL = new RegExp(
  `(?:${DATE.source}|(?<![a-uw-z\\d])\\d+(?:-\\d+){2}|\\d+(?:_\\d+){2,}|(?<![a-z])\\d+_\\d+|\\d+(?:\\.\\d+)*)$`,
  "i",
);
/** Words before a version that name no product. */
const FILLER = /(?:^|[-_./@ ])(?:v|ver|version|r|rel|releases?)$/;

/** How a tag counts. Numbers of different schemes say nothing about which release is the later. */
export type TagScheme = "version" | "date" | "counter";

/**
 * The numeric tail of a tag, in three parts without leading zeros: `foo14-24.01.2` is 24.1.2.
 * A pre-release suffix stays one, and a revision becomes build metadata. `undefined` for a tag like `nightly`.
 */
export function versionOfTag(tag: string): string | undefined {
  return partsOf(tag)?.version;
}

/**
 * The product that a tag belongs to, in a repository of several: `cli` for `cli-v1.1.0`. It is empty for the
 * repository's own, whose tags have no prefix or its name. `project` ends with that name.
 */
export function familyOf(tag: string, project: string): string {
  const trimmed = (text: string): string => text.replace(/[-_./@ ]+$/, "");
  const family = trimmed(trimmed(partsOf(tag)?.prefix.toLowerCase() ?? "").replace(FILLER, ""));
  return family === repositoryNameOf(project) ? "" : family;
}

export function schemeOf(tag: string): TagScheme {
  const { prefix = "", tail = "" } = partsOf(tag) ?? {};
  if (/^(19|20)\d\d(\D|\d{4})/.test(tail)) return "date";
  return /\D/.test(tail) || /v$/i.test(prefix) ? "version" : "counter";
}

function partsOf(tag: string): { prefix: string; tail: string; version: string } | undefined {
  const [text = "", ...metadata] = tag.split(/(?<=\d)\+/);
  // In `python3.12-v1.2.3`, the first number is part of the name.
  const last = text.replace(/^.*\d\.\d.*[-_/@](?=v?\d+\.\d+\.\d+)/, "");
  const revision = REVISION.exec(last);
  const prerelease = revision ? null : PRERELEASE.exec(last);
  const numbered = last.slice(0, (revision ?? prerelease)?.index);
  const tail = COMMIT.test(numbered) ? undefined : TAIL.exec(numbered)?.[0];
  if (tail === undefined) return undefined;
  const [major, minor = 0, patch = 0, ...further] = tail.split(/\D/).map(Number);
  if (![major, minor, patch].every(Number.isSafeInteger)) return undefined;
  const suffix = (prerelease?.[1] ?? prerelease?.[2])
    ?.replaceAll("_", "-")
    .replace(/(?<=\.)0+(?=\d+(\.|$))/g, "");
  const build = [...further, ...(revision?.slice(1).filter(Boolean) ?? []), ...metadata].join(".");
  const version = `${major}.${minor}.${patch}${suffix ? `-${suffix}` : ""}${build && `+${build}`}`;
  const prefix = text.slice(0, text.length - last.length + numbered.length - tail.length);
  return VERSION_PATTERN.test(version) ? { prefix, tail, version } : undefined;
}

/** Like `versionOfTag`, but a tag with no version becomes a pre-release below all others: `nightly` is 0.0.0-nightly. */
export function versionForTag(tag: string): string {
  return versionOfTag(tag) ?? `0.0.0-${tag.replace(/[^0-9A-Za-z]+/g, "-") || "untagged"}`;
}
