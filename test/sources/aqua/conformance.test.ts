import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { parsePlatform } from "../../../src/package/platform/platform.js";
import { isStrong } from "../../../src/sources/aqua/checksum-file.js";
import { readBlockYaml } from "../../../src/sources/aqua/format/block-yaml.js";
import { downloadOf } from "../../../src/sources/aqua/format/download.js";
import { fullNameOf } from "../../../src/sources/aqua/format/entry.js";
import { entryAt, isListed } from "../../../src/sources/aqua/format/overrides.js";
import { parseEntries } from "../../../src/sources/aqua/format/parse-entry.js";
import { splitRegistry } from "../../../src/sources/aqua/format/split-registry.js";
import { REGISTRY_PLATFORMS, TagOffer } from "../../../src/sources/aqua/tag-offer.js";
import { YamlDocument } from "../../../src/yaml/yaml-document.js";
import { PROJECT_ROOT, SHARED } from "../../support/scratch.js";

const FOLDER = join(SHARED, "aqua");

describe.skipIf(!existsSync(FOLDER))("the public aqua registry, in ../shared", { timeout: 120_000 }, () => {
  let texts = [];
  const entries = new Map();
  beforeAll(() => {
    texts = splitRegistry(readFileSync(join(FOLDER, "registry.yaml"), "utf8")).map(({ text }) => text);
    for (const entry of texts.flatMap((text) => parseEntries(text, "registry.yaml", 1000)))
      entries.set(fullNameOf(entry), entry);
  }, 120_000);

  test("every answer agrees with aqua's own", () => {
    const lines = gunzipSync(readFileSync(join(FOLDER, "resolutions.jsonl.gz")))
      .toString()
      .trim()
      .split("\n");
    const differences = lines.flatMap((line) => {
      const { package: name, tag, platform, vars, url, why, format, files, checksum } = JSON.parse(line);
      const ours = downloadOf(entryAt(entries.get(name), tag), tag, parsePlatform(platform), vars);
      const expected = why ?? [
        url,
        format,
        files,
        checksum && [checksum.url, checksum.algorithm, checksum.file_format],
      ];
      const actual =
        typeof ours === "string"
          ? ours
          : [
              ours.url,
              ours.format,
              ours.files,
              ours.checksum && [
                ours.checksum.url,
                ours.checksum.algorithm,
                ours.entry.checksum.file_format ?? "",
              ],
            ];
      return JSON.stringify(actual) === JSON.stringify(expected)
        ? []
        : [JSON.stringify({ name, tag, platform, expected, actual })];
    });

    expect(lines).toHaveLength(36_010);
    expect([differences.length, differences.slice(0, 12)]).toEqual([0, []]);
  });

  test("every override of every package can be interpreted, also where aqua gave no answers", () => {
    const faults = new Set();
    for (const [name, entry] of entries) {
      for (const override of [{}, ...(entry.version_overrides ?? [])]) {
        const fields = { ...entry, ...override };
        const tag = `${fields.version_prefix ?? ""}v1.2.3`;
        try {
          isListed({ ...fields, version_overrides: [] }, tag);
          if (!(fields.asset || fields.url || fields.path)) continue;
          for (const platform of ["x86_64-linux", "aarch64-macos", "x86_64-windows"])
            downloadOf(fields, tag, parsePlatform(platform), { go_version: "1" });
        } catch (error) {
          faults.add(`${name}: ${error.message}`);
        }
      }
    }

    expect(entries.size).toBe(2278);
    expect([...faults]).toEqual([]);
  });

  test("as many packages have a usable download as the docs say", () => {
    const offers = [...entries.values()].flatMap((entry) => {
      const overrides = entry.version_constraint === "false" ? (entry.version_overrides ?? []) : [];
      const current = {
        ...entry,
        ...(overrides.find((it) => it.version_constraint === "true") ?? overrides.at(-1)),
      };
      if (current.vars?.some(({ required }) => required)) return [];
      const found = { tag: `${current.version_prefix ?? ""}v1.2.3`, version: "1.2.3" };
      return new TagOffer({ ...current, version_constraint: "" }, found, REGISTRY_PLATFORMS);
    });
    const onLinux = offers.flatMap(
      (offer) => offer.downloads[offer.keyFor(parsePlatform("x86_64-linux"))] ?? [],
    );
    const usable = offers.filter((offer) => Object.keys(offer.rules("tool")).length > 0);
    const summed = onLinux.filter(({ checksum }) => isStrong(checksum?.algorithm));

    const docs = readFileSync(join(PROJECT_ROOT, "docs/concepts/aqua.md"), "utf8");
    for (const { length } of [usable, onLinux, summed]) expect(docs).toContain(length.toLocaleString("en"));
  });

  test("the quick reader gives what the yaml library does, for nearly every entry", () => {
    const read = texts.map((text) => [text, readBlockYaml(text)]).filter(([, data]) => data !== undefined);
    const differing = read.filter(
      ([text, data]) => JSON.stringify(data) !== JSON.stringify(new YamlDocument(text, "", 0).data()),
    );

    expect(differing).toEqual([]);
    expect(read.length).toBeGreaterThan(texts.length * 0.9);
  });
});
