import * as v from "valibot";
import { parseLocator } from "../../package/request.js";
import { ANY_VERSION, normaliseRequirement } from "../../package/version/requirement.js";
import { toClydeError } from "../../system/error.js";
import { YamlDocument } from "../../yaml/yaml-document.js";
import { type ImportedItem, type Importer, leftOut } from "./importer.js";

const MAX_ALIASES = 1000;

const optionalText = v.nullish(v.string(), "");
const item = v.looseObject({
  name: optionalText,
  version: optionalText,
  registry: optionalText,
  import: optionalText,
});
const configuration = v.nullish(
  v.object({ packages: v.nullish(v.array(item), []), import_dir: optionalText }),
  {},
);

export const aquaImporter: Importer = {
  files: ["", "aqua/", ".aqua/"].flatMap((folder) =>
    (folder ? ["aqua"] : ["aqua", ".aqua"]).flatMap((stem) => [
      `${folder}${stem}.yaml`,
      `${folder}${stem}.yml`,
    ]),
  ),
  read(text, file) {
    const hint = "correct the file, so that aqua reads it too";
    const { packages, import_dir: folder } = new YamlDocument(text, file, MAX_ALIASES).validated(
      configuration,
      hint,
    );
    return [...packages.map(importedItem), ...(folder ? [elsewhere(folder)] : [])];
  },
};

function importedItem(listed: v.InferOutput<typeof item>): ImportedItem {
  if (listed.import) return elsewhere(listed.import);
  // A tag may hold an "@" itself, and a name never does.
  const [name = "", ...rest] = listed.name.split("@");
  const tag = rest.join("@") || listed.version;
  if (!["", "standard"].includes(listed.registry)) {
    const how = `\`clyde store add ${listed.registry} URL\`, then \`clyde add ${listed.registry}/${name}\``;
    return leftOut(listed.name, `it is from a registry of your own; run ${how}`);
  }
  const unsupported = ["vars", "go_version_file", "version_expr"].find((key) => key in listed);
  if (unsupported) return leftOut(listed.name, `clyde has nothing like its "${unsupported}"`);
  try {
    const requirement = tag ? normaliseRequirement(`=${tag}`) : ANY_VERSION;
    return { kind: "tool", locator: parseLocator(`aqua/${name}`), requirement };
  } catch (error) {
    return leftOut(listed.name, toClydeError(error).message);
  }
}

function elsewhere(files: string): ImportedItem {
  return leftOut(files, "imported files are not read; list their packages with `clyde add aqua/NAME@=TAG`");
}
