import { VERSION_PATTERN } from "./version.js";

const COMMIT = /(?:^|[-_.])g?(?=\d*[a-f])[0-9a-f]{7,}$/;
/** What follows a version without making it a pre-release: a packaging revision, a letter, a time of day. */
const REVISION =
  /(?<=\d\.\d+)(?:[-_](\d+)|[-_.](?:stable|release|final|lts|ga)|([a-z]))$|(?<=-\d\d)(T[\d-]+Z)$/i;
const PRERELEASE =
  /(?<=\d\.\d+)(?:[-_.]?((?:alpha|beta|rc|pre|dev|[abm]\d)[-_.0-9a-z]*)|-([a-z][-_.0-9a-z]*))$/i;
const TAIL = /(?:\d{4}-\d\d-\d\d|\d+(?:_\d+){2,}|(?<![a-z])\d+_\d+|\d+(?:\.\d+)*)$/i;

/**
 * The numeric tail of a tag, in three parts without leading zeros: `foo14-24.01.2` is 24.1.2.
 * A pre-release suffix stays one, and a revision becomes build metadata. `undefined` for a tag like `nightly`.
 */
export function versionOfTag(tag: string): string | undefined {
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
  return VERSION_PATTERN.test(version) ? version : undefined;
}

/** Like `versionOfTag`, but a tag with no version becomes a pre-release below all others: `nightly` is 0.0.0-nightly. */
export function versionForTag(tag: string): string {
  return versionOfTag(tag) ?? `0.0.0-${tag.replace(/[^0-9A-Za-z]+/g, "-") || "untagged"}`;
}
