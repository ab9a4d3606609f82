import { isMap, isNode, isScalar } from "yaml";
import { toClydeError } from "../../system/error.js";
import { isObject } from "../../system/versioned-json.js";
import { type KeyPath, YamlDocument } from "../../yaml/yaml-document.js";
import { normalisePlatformKey } from "../platform/platform.js";
import { ANY_VERSION, normaliseRequirement } from "../version/requirement.js";
import { compareVersions } from "../version/version.js";
import type { Fetcher, FileMap, InstallRule, PackageDefinition, Release } from "./definition.js";
import { provenanceRuleOf, type WrittenProvenance } from "./provenance-schema.js";
import { type PackageFile, packageFileSchema } from "./schema.js";

const HINT = "correct the package file; docs/reference/package-format.md describes the format";
const FETCHER_KINDS: readonly string[] = ["Auto", "Off", "Script", "GitHub", "GitLab", "Forgejo"];

export function parsePackage(text: string, file: string, maxAliases: number): PackageDefinition {
  return definitionOf(new YamlDocument(text, file, maxAliases));
}

export function definitionOf(yaml: YamlDocument): PackageDefinition {
  const data = yaml.validated(packageFileSchema, HINT, knownPartsOf(yaml));
  return {
    name: data.name,
    description: data.description ?? "",
    homepage: data.homepage ?? "",
    repository: data.repository ?? "",
    ...(data.license && { license: data.license }),
    ...(data.message && { message: data.message }),
    depends: dependsOf(data, yaml),
    ...(data.provides?.length && { provides: data.provides }),
    ...(data.replaces?.length && { replaces: data.replaces }),
    ...(Object.keys(data.env ?? {}).length > 0 && { env: { ...data.env } }),
    ...provenanceAt(["provenance"], data.provenance, yaml),
    postInstall: data.post_install ?? [],
    releases: oldestFirst(data.releases).map(([version, release]) => releaseOf(version, release ?? {}, yaml)),
    installs: oldestFirst(data.installs).map(([version, rules]) => ({
      version,
      rules: byPlatform(rules, ruleOf),
    })),
    fetcher: fetcherOf(data, yaml),
  };
}

/** The file's data without unknown platforms, whose entries may have any shape. */
export function knownPartsOf(yaml: YamlDocument): unknown {
  const data = yaml.data();
  if (!isObject(data)) throw yaml.errorAt([], "a package file must be a mapping", HINT);
  const mappingAt = (value: unknown, path: KeyPath): Record<string, unknown> => {
    // The schema would take a list for a mapping whose keys are 0, 1, 2…
    if (Array.isArray(value)) throw yaml.errorAt(path, "must be a mapping, not a list", HINT);
    return isObject(value) ? value : {};
  };
  for (const key of ["depends", "env"]) mappingAt(data[key], [key]);
  for (const section of ["releases", "installs"]) {
    for (const [version, value] of Object.entries(mappingAt(data[section], [section]))) {
      const entry = mappingAt(value, [section, version]);
      if (section === "releases" && "provenance" in entry && !("assets" in entry))
        throw yaml.errorAt(
          [section, version, "provenance"],
          "needs the release's platforms under `assets:`",
          HINT,
        );
      const platforms = "assets" in entry ? mappingAt(entry.assets, [section, version, "assets"]) : entry;
      for (const [key, item] of Object.entries(platforms)) {
        if (!normalisePlatformKey(key)) delete platforms[key];
        else if (isObject(item)) {
          for (const map of ["files", "extra_files"]) mappingAt(item[map], [section, version, key, map]);
        }
      }
    }
  }
  if (data.fetcher === "") data.fetcher = null;
  return data;
}

function oldestFirst<T>(table: Record<string, T> | null | undefined): [string, T][] {
  return Object.entries(table ?? {}).sort(([a], [b]) => compareVersions(a, b));
}

function byPlatform<From, To>(
  table: Record<string, From> | null,
  convert: (item: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(table ?? {}).map(([key, item]) => [normalisePlatformKey(key), convert(item, key)]),
  );
}

function releaseOf(version: string, release: object, yaml: YamlDocument): Release {
  const dated = ("assets" in release ? release : { assets: release }) as {
    added_at?: string | null;
    provenance?: WrittenProvenance[] | null;
    assets: Record<string, { url: string; sha256: string; provenance?: WrittenProvenance[] | null }> | null;
  };
  const addedAt = dated.added_at ? timestampOf(dated.added_at) : null;
  if (addedAt === undefined) {
    throw yaml.errorAt(
      ["releases", version, "added_at"],
      "must be a time such as 2026-04-05T12:34:56Z",
      HINT,
    );
  }
  const path = ["releases", version];
  const assets = byPlatform(dated.assets, ({ url, sha256, provenance }, key) => ({
    url,
    sha256: sha256.toLowerCase(),
    ...(provenance &&
      provenanceAt(
        [...path, ...("assets" in release ? ["assets"] : []), key, "provenance"],
        provenance,
        yaml,
      )),
  }));
  return { version, addedAt, assets, ...provenanceAt([...path, "provenance"], dated.provenance, yaml) };
}

/** An empty list is kept, since it exempts a release from the package's rules. */
function provenanceAt(
  path: KeyPath,
  list: WrittenProvenance[] | null | undefined,
  yaml: YamlDocument,
): Pick<Release, "provenance"> {
  const provenance = list?.map((written, index) => {
    const rule = provenanceRuleOf(written);
    if (typeof rule === "string") throw yaml.errorAt([...path, index], rule, HINT);
    return rule;
  });
  return provenance ? { provenance } : {};
}

/** A time with no zone is UTC, so that the cooldown ends at the same moment on every machine. */
function timestampOf(text: string): string | undefined {
  const match =
    /^(\d{4}-\d\d-\d\d)(?:[Tt ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:[Zz]|([+-]\d\d)(?::?(\d\d))?)?)?$/.exec(
      text,
    );
  const zone = match?.[3] ? `${match[3]}:${match[4] ?? "00"}` : "Z";
  const timestamp = match && `${match[1]}T${match[2] ?? "00:00:00"}${zone}`;
  return timestamp && !Number.isNaN(Date.parse(timestamp)) ? timestamp : undefined;
}

type WrittenRule = NonNullable<NonNullable<PackageFile["installs"]>[string]>[string];

function ruleOf({ strip, files, extra_files, tests }: WrittenRule): InstallRule {
  return {
    strip: Number(strip ?? 0),
    files: fileMapOf(files),
    extraFiles: fileMapOf(extra_files),
    tests: tests ?? [],
  };
}

function fileMapOf(map: WrittenRule["files"]): FileMap {
  return Object.fromEntries(
    Object.entries(map ?? {}).map(([source, destination]) => [source, destination ?? ""]),
  );
}

function dependsOf({ depends }: PackageFile, yaml: YamlDocument): Record<string, string> {
  const entries = Object.entries(depends ?? {}).map(([name, requirement]) => {
    try {
      return [name, normaliseRequirement(requirement ?? ANY_VERSION)];
    } catch (error) {
      throw yaml.errorAt(["depends", name], toClydeError(error).message, toClydeError(error).hint);
    }
  });
  return Object.fromEntries(entries);
}

function fetcherOf({ fetcher }: PackageFile, yaml: YamlDocument): Fetcher {
  const { contents } = yaml.document;
  // Of a repeated key, the last counts.
  const node = isMap(contents)
    ? contents.items.findLast(({ key }) => isScalar(key) && key.value === "fetcher")?.value
    : undefined;
  const tag = isNode(node) ? node.tag?.slice(1) : undefined;
  const kind = tag ?? (isMap(node) ? undefined : isScalar(node) && fetcher ? String(fetcher) : "Auto");
  if (!kind || !FETCHER_KINDS.includes(kind)) {
    throw yaml.errorAt(["fetcher"], "must be tagged !GitHub, !GitLab or !Forgejo", HINT);
  }
  const { arch, os, include, base_url } = isObject(fetcher) ? fetcher : {};
  if (kind === "Forgejo" && !base_url) throw yaml.errorAt(["fetcher"], "!Forgejo needs base_url", HINT);
  const options = Object.entries({ arch, os, include, baseUrl: base_url }).filter(([, value]) => value);
  return { kind, ...Object.fromEntries(options) } as Fetcher;
}
