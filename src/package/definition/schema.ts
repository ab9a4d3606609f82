import * as v from "valibot";
import { VERSION_PATTERN } from "../version/version.js";
import { buildSchema } from "./build-schema.js";
import { NAME_PATTERN, NAME_RULE, VARIABLE_PATTERN } from "./name.js";
import { provenanceSchema } from "./provenance-schema.js";

// The shape of a package file. The JSON Schema for editors is generated from it.
// Unknown keys are allowed, so that a store can serve older and newer programs alike.

const described = <Schema extends v.GenericSchema>(text: string, schema: Schema) =>
  v.pipe(schema, v.description(text));

const name = v.pipe(v.string(), v.regex(NAME_PATTERN, `must have only ${NAME_RULE}`));
const version = v.pipe(v.string(), v.regex(VERSION_PATTERN, "must be a version such as 1.2.3"));
const count = v.union(
  [
    v.pipe(v.string(), v.regex(/^\d+$/, "must be a whole number")),
    v.pipe(v.number(), v.integer(), v.minValue(0)),
  ],
  "must be a whole number",
);

const provenance = v.nullish(provenanceSchema);

const asset = v.object({
  url: described("An http, https or file URL, or npm:PACKAGE@VERSION.", v.string()),
  sha256: described("The sha256 of the asset, in hexadecimal.", v.string()),
  provenance,
});
const assets = described("Assets by platform, such as x86_64-linux.", v.record(v.string(), asset));

const datedRelease = v.object({
  added_at: v.nullish(
    described("When the release entered the store; the cooldown counts from it.", v.string()),
  ),
  provenance,
  assets: v.nullable(assets),
});

const fileMap = v.record(v.string(), v.nullable(v.string()));

const installRule = v.object({
  strip: v.nullish(described("How many leading path components to drop.", count)),
  files: v.nullish(described("Paths in the asset, each with its destination in the prefix.", fileMap)),
  extra_files: v.nullish(described("Paths in the extra_files folder, each with its destination.", fileMap)),
  tests: v.nullish(described("Commands that `clydetools check` runs.", v.array(v.string()))),
});

const fetcher = v.union(
  [
    v.picklist(["Auto", "Off", "Script", "GitHub", "GitLab"]),
    v.object({
      arch: v.nullish(described("The CPU of assets whose name gives none.", v.string())),
      os: v.nullish(described("The system of assets whose name gives none.", v.string())),
      include: v.nullish(described("A regular expression that an asset's file name must match.", v.string())),
      base_url: v.nullish(described("The address of the forge.", v.string())),
    }),
  ],
  "must be Auto, Off, Script, or a mapping tagged !GitHub, !GitLab or !Forgejo",
);

export const packageFileSchema = v.object({
  name,
  description: v.nullish(described("One line.", v.string())),
  homepage: v.nullish(v.string()),
  repository: v.nullish(v.string()),
  comment: v.nullish(described("A note for the store's maintainers.", v.string())),
  license: v.nullish(described("An SPDX expression.", v.string())),
  message: v.nullish(described("Shown after the package is installed.", v.string())),
  depends: v.nullish(
    described("Packages to install along, each with a requirement.", v.record(name, v.nullable(v.string()))),
  ),
  provides: v.nullish(described("Names of dependencies that it meets, at its own version.", v.array(name))),
  replaces: v.nullish(described("Packages that installing it removes.", v.array(name))),
  env: v.nullish(
    described(
      "Variables to set while it is installed, where ${prefix} is the prefix.",
      v.record(v.pipe(v.string(), v.regex(VARIABLE_PATTERN, "must be the name of a variable")), v.string()),
    ),
  ),
  provenance,
  post_install: v.nullish(
    described("Commands to run after install, if the user allows it.", v.array(v.string())),
  ),
  releases: v.nullish(v.record(version, v.nullable(v.union([datedRelease, assets], "must be a mapping")))),
  installs: v.nullish(
    described(
      "Install rules by platform. Each entry holds from its version until the next entry.",
      v.record(version, v.nullable(v.record(v.string(), installRule))),
    ),
  ),
  fetcher: v.nullish(described("How `clydetools fetch` finds new releases.", fetcher)),
  build: v.nullish(buildSchema),
});

export type PackageFile = v.InferOutput<typeof packageFileSchema>;
