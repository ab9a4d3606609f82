import * as v from "valibot";
import { VARIABLE_PATTERN } from "../../../package/definition/name.js";
import { YamlDocument } from "../../../yaml/yaml-document.js";
import type { RegistryEntry } from "./entry.js";

const text = v.string();
const flag = v.pipe(
  v.picklist(["true", "false", "True", "False", "TRUE", "FALSE"], "must be true or false"),
  v.transform((word) => word.toLowerCase() === "true"),
);
const texts = v.array(text);
const textMap = v.record(text, text);
const signature = v.record(text, v.unknown());
/** For aqua's own use, or a compiler's. */
const unused = v.unknown();

/** An unknown key may change what is to be downloaded, so it is not passed over. A key without a value is absent. */
function fields<Entries extends v.ObjectEntries>(entries: Entries) {
  return v.pipe(
    v.record(text, v.unknown()),
    v.transform((given) => Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null))),
    v.partial(v.strictObject(entries, "is a key that this version of clyde does not know")),
  );
}

const signed = {
  cosign: signature,
  minisign: signature,
  slsa_provenance: signature,
  github_artifact_attestations: signature,
};

const common = {
  ...signed,
  ...{ type: text, repo_owner: text, repo_name: text, asset: text, url: text, path: text, format: text },
  ...{ replacements: textMap, append_ext: flag, complete_windows_ext: flag, windows_ext: text, root: text },
  ...{
    crate: unused,
    cargo: unused,
    build: unused,
    go_version_path: unused,
    github_immutable_release: unused,
  },
  files: v.array(v.object({ name: text, src: v.nullish(text, "") })),
  vars: v.array(v.object({ name: text, default: v.optional(text), required: v.optional(flag) })),
  checksum: fields({
    ...signed,
    ...{ enabled: flag, type: text, asset: text, url: text, algorithm: text, file_format: text },
    pattern: v.object({ checksum: text, file: v.optional(text) }),
    replacements: textMap,
  }),
};

const versioned = {
  ...common,
  ...{ version_constraint: text, version_filter: text, version_prefix: text, version_source: text },
  ...{
    supported_envs: texts,
    rosetta2: flag,
    windows_arm_emulation: flag,
    no_asset: flag,
    error_message: text,
  },
  format_overrides: v.array(v.object({ goos: text, format: text })),
  overrides: v.array(
    fields({
      ...common,
      goos: text,
      goarch: text,
      envs: texts,
      variants: v.array(v.object({ key: text, value: text })),
    }),
  ),
};

const entry = fields({
  ...versioned,
  ...{ name: text, description: text, link: text, private: flag, search_words: unused },
  ...{
    env: v.record(v.pipe(text, v.regex(VARIABLE_PATTERN, "is not a variable's name")), text),
    version_pattern: text,
  },
  aliases: v.array(v.object({ name: text })),
  version_overrides: v.array(fields(versioned)),
});

/** Reads a YAML list of entries. */
export function parseEntries(source: string, file: string, maxAliases: number): RegistryEntry[] {
  const hint = "correct the entry, or tell the registry's maintainers; a newer clyde may also read it";
  return new YamlDocument(source, file, maxAliases).validated(v.array(entry), hint) as RegistryEntry[];
}
