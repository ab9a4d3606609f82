import { checkName } from "../package/definition/name.js";
import { ARCHS, normalisePlatformKey, SYSTEMS } from "../package/platform/platform.js";
import { parseLocator, parseRequest } from "../package/request.js";
import { ANY_VERSION, readRequirement } from "../package/version/requirement.js";
import { didYouMean } from "../system/suggest.js";
import { isObject } from "../system/versioned-json.js";
import type { KeyPath } from "../yaml/yaml-document.js";
import type { ManifestContent, ManifestEntry } from "./manifest.js";
import type { ManifestReader } from "./manifest-reader.js";

export const ENTRY_KEYS: readonly string[] = ["version", "platforms", "asset", "as"];

const SYSTEMS_AND_CPUS: readonly string[] = [...SYSTEMS, ...ARCHS];

/** Reads `packages` or one group: a mapping, or a list of `NAME[@REQ]`. */
export function parseEntries(
  reader: ManifestReader,
  value: unknown,
  path: KeyPath,
): ManifestContent["entries"] {
  const placed = (key: string | number, entry: ManifestEntry): ManifestContent["entries"][number] => ({
    ...entry,
    line: reader.yaml.locate([...path, key]).line,
  });
  if (Array.isArray(value)) {
    return value.map((item, index) => placed(index, listedEntry(reader, item, [...path, index])));
  }
  return Object.entries(reader.mapping(value, path, `${path.at(-1)}: {fd: ~10.2}`)).map(([key, item]) =>
    placed(key, keyedEntry(reader, key, item, [...path, key])),
  );
}

function listedEntry(reader: ManifestReader, item: unknown, path: KeyPath): ManifestEntry {
  const text = reader.text(item, path, "- fd@~10.2");
  const { locator, requirement = ANY_VERSION } = reader.at(path, () => parseRequest(text));
  return { locator, requirement };
}

function keyedEntry(reader: ManifestReader, key: string, item: unknown, path: KeyPath): ManifestEntry {
  const locator = reader.at(path, () => parseLocator(key));
  if (!isObject(item)) return { locator, requirement: requirementOf(reader, item, path) };
  reader.refuseUnknownKeys(item, path, ENTRY_KEYS);
  if (item.version === null)
    reader.warnings.push(
      reader.yaml.errorAt([...path, "version"], "is empty, so any version will do", "").message,
    );
  if (item.asset !== undefined) {
    if (locator.kind !== "forge") {
      const hint = "remove it; it chooses among the assets of an entry such as github:OWNER/REPO";
      throw reader.yaml.errorAt([...path, "asset"], "is only for a forge's package", hint);
    }
    locator.asset = reader.text(item.asset, [...path, "asset"], "asset: musl");
  }
  if (item.as !== undefined) {
    const place = [...path, "as"];
    if (locator.kind !== "forge") {
      const hint = "remove it; it renames an entry such as github:OWNER/REPO";
      throw reader.yaml.errorAt(place, "is only for a forge's package", hint);
    }
    if (locator.as) throw reader.yaml.errorAt(place, "names the package a second time", "remove it");
    const name = reader.text(item.as, place, "as: other-cli");
    locator.as = reader.at(place, () => checkName(name, "package"));
  }
  return {
    locator,
    requirement: requirementOf(reader, item.version, [...path, "version"]),
    ...(item.platforms !== undefined && {
      platforms: platformsOf(reader, item.platforms, [...path, "platforms"]),
    }),
  };
}

function requirementOf(reader: ManifestReader, value: unknown, path: KeyPath): string {
  if (value === null || value === undefined) return ANY_VERSION;
  const text = reader.text(value, path, `${path.at(-1)}: ~10.2`);
  return reader.at(path, () => readRequirement(text));
}

function platformsOf(reader: ManifestReader, value: unknown, path: KeyPath): string[] {
  return (Array.isArray(value) ? value : [value]).map((item, index) => {
    const place = Array.isArray(value) ? [...path, index] : path;
    const name = reader.text(item, place, "platforms: [linux, macos]");
    const known = SYSTEMS_AND_CPUS.includes(name) ? name : normalisePlatformKey(name);
    if (known) return known;
    const hint = didYouMean(name, SYSTEMS_AND_CPUS) ?? "write linux, macos or windows, a CPU, or ARCH-OS";
    throw reader.yaml.errorAt(place, `"${name}" is not a platform`, hint);
  });
}
