import { SETTING_NAMES } from "../context/settings.js";
import { checkName } from "../package/definition/name.js";
import { variableRefusal } from "../package/variable-name.js";
import { ClydeError, toClydeError } from "../system/error.js";
import { isObject } from "../system/versioned-json.js";
import { type KeyPath, YamlDocument } from "../yaml/yaml-document.js";
import {
  MANIFEST_FORMAT,
  MANIFEST_KEYS,
  type ManifestContent,
  type ManifestStore,
  rootOf,
} from "./manifest.js";
import { ManifestReader } from "./manifest-reader.js";
import { parseEntries } from "./parse-entries.js";

export const STORE_KEYS: readonly string[] = ["url", "ref"];

export interface ManifestSource {
  file: string;
  /** Only the user's config may hold settings. */
  isUserConfig: boolean;
  maxAliases: number;
}

/** YAML takes `*` for an alias and `>1` for the start of a block of text. */
const UNQUOTED_REQUIREMENT = /^([^#"']*:[ \t]+)(\*(?![\w-])|>=?[ \t]*\d[^#]*)/;

export function parseManifest(text: string, source: ManifestSource): ManifestContent {
  try {
    return contentOf(text, source);
  } catch (error) {
    const { code, message } = toClydeError(error);
    const line = text.split("\n")[Number.parseInt(message.slice(source.file.length + 1), 10) - 1] ?? "";
    const requirement = UNQUOTED_REQUIREMENT.exec(line)?.[2]?.trim();
    if (code !== "invalid-file" || requirement === undefined) throw error;
    throw new ClydeError(code, message, { hint: `put the requirement in quotes: "${requirement}"` });
  }
}

function contentOf(text: string, { file, isUserConfig, maxAliases }: ManifestSource): ManifestContent {
  const reader = new ManifestReader(new YamlDocument(text, file, maxAliases));
  const root = rootOf(file);
  const written = reader.yaml.data();
  const whole = reader.mapping(written, [], "packages: [fd, ripgrep]");
  const data = root[0] ? reader.mapping(whole[root[0]], root, '"clyde": {"packages": ["fd"]}') : whole;
  checkFormat(reader, data.format, [...root, "format"]);
  if (!isUserConfig) refuseSettings(reader, data, root);
  reader.refuseUnknownKeys(data, root, isUserConfig ? [...MANIFEST_KEYS, ...SETTING_NAMES] : MANIFEST_KEYS);

  const entries = parseEntries(reader, data.packages, [...root, "packages"]);
  const groups = reader.mapping(data.groups, [...root, "groups"], "groups: {k8s: [helm, k9s]}");
  for (const [group, listed] of Object.entries(groups)) {
    entries.push(
      ...parseEntries(reader, listed, [...root, "groups", group]).map((entry) => ({ ...entry, group })),
    );
  }
  const stores = reader.mapping(data.stores, [...root, "stores"], "stores: {main: URL}");
  return {
    stores: Object.entries(stores).map(([name, value]) =>
      storeOf(reader, name, value, [...root, "stores", name]),
    ),
    entries,
    groups: Object.keys(groups),
    ...(data.home != null && { home: reader.text(data.home, [...root, "home"], "home: .clyde") }),
    ...(isProject(reader, data, root, isUserConfig) && { project: true }),
    ...(data.env != null && { env: variablesOf(reader, data.env, [...root, "env"]) }),
    declares: ["stores", "packages", "groups"].some((key) => key in data),
    isBlank: written === null || written === undefined,
    warnings: reader.warnings,
  };
}

function isProject(
  { yaml }: ManifestReader,
  data: Record<string, unknown>,
  root: KeyPath,
  isUserConfig: boolean,
): boolean {
  const path = [...root, "project"];
  // Taking an empty value for false would put a project's tools in the user's prefix.
  const written = data.project === undefined ? "false" : (data.project ?? "");
  if (typeof written === "object" || !/^(true|false)$/i.test(String(written)))
    throw yaml.errorAt(path, "must be true or false", "write `project: true`");
  if (/^false$/i.test(String(written))) return false;
  if (isUserConfig)
    throw yaml.errorAt(path, "cannot be set in your own config", "run `clyde init` in the project's folder");
  if (data.home != null)
    throw yaml.errorAt(
      [...root, "home"],
      "cannot go with `project: true`",
      "remove it: a project's tools are kept in your own home",
    );
  return true;
}

function variablesOf(reader: ManifestReader, table: unknown, path: KeyPath): Record<string, string> {
  const entries = Object.entries(reader.mapping(table, path, 'env: {CI: "1"}')).map(([name, value]) => {
    if (value !== null && typeof value === "object")
      throw reader.yaml.errorAt([...path, name], "must be text", "put the value in quotes");
    const text = String(value ?? "");
    const refusal = variableRefusal(name, text);
    if (refusal) throw reader.yaml.errorAt([...path, name], refusal, "remove it, or choose another name");
    return [name, text];
  });
  return Object.fromEntries(entries);
}

function checkFormat({ yaml }: ManifestReader, format: unknown, path: KeyPath): void {
  if (format === undefined || format === String(MANIFEST_FORMAT)) return;
  if (!(Number(format) > MANIFEST_FORMAT))
    throw yaml.errorAt(path, `must be ${MANIFEST_FORMAT}`, "correct or remove it");
  const message = `the manifest ${yaml.file} has format ${format}, newer than this clyde reads (${MANIFEST_FORMAT})`;
  throw new ClydeError("newer-format", message, { hint: "use a newer clyde; the file was left untouched" });
}

function refuseSettings({ yaml }: ManifestReader, data: object, root: KeyPath): void {
  const setting = SETTING_NAMES.find((name) => name in data);
  if (!setting) return;
  const hint = `move it to your own config, whose path \`clyde config\` prints, or set CLYDE_${setting.toUpperCase()}`;
  throw yaml.errorAt(
    [...root, setting],
    "is a setting, and a project's manifest cannot change settings",
    hint,
  );
}

function storeOf(reader: ManifestReader, name: string, value: unknown, path: KeyPath): ManifestStore {
  reader.at(path, () => checkName(name, "store"));
  if (!isObject(value)) return { name, url: reader.text(value, path, `${name}: URL`) };
  reader.refuseUnknownKeys(value, path, STORE_KEYS);
  return {
    name,
    url: reader.text(value.url, [...path, "url"], `${name}: {url: URL, ref: stable}`),
    ...(value.ref != null && { ref: reader.text(value.ref, [...path, "ref"], "ref: stable") }),
  };
}
