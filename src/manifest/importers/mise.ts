import { parse } from "smol-toml";
import { isObject } from "../../system/versioned-json.js";
import { type ImportedItem, type Importer, leftOut } from "./importer.js";
import { importTool } from "./tools.js";

export const miseImporter: Importer = {
  files: ["mise.toml", ".mise.toml"],
  read(text) {
    return Object.entries(parse(text)).flatMap(([section, value]) => {
      const read = section === "tools" ? toolOf : section === "env" ? variableOf : undefined;
      const tables: unknown[] = [value].flat();
      if (!read || !tables.every(isObject)) return leftOut(section, "clyde has nothing like it");
      return tables.flatMap(Object.entries<unknown>).flatMap(([name, item]) => read(name, item));
    });
  },
};

/** A version, a table with a version and options, or a list of either. */
function toolOf(tool: string, value: unknown): ImportedItem[] {
  const requests = [value].flat().map((item) => (isObject(item) ? item : { version: item }));
  const versions = requests.map(({ version = "latest" }) => version);
  // TOML has already made 1.2 of 1.20.
  if (versions.some((version) => typeof version !== "string" && !Number.isInteger(version)))
    return [leftOut(tool, "its version is not in quotes")];
  const options = Object.keys(requests[0] ?? {}).filter((key) => key !== "version");
  return [
    ...importTool(tool, versions.map(String)),
    ...options.map((option) => leftOut(`the ${option} option of ${tool}`, "clyde has nothing like it")),
  ];
}

function variableOf(name: string, written: unknown): ImportedItem[] {
  const value = isObject(written) && Object.keys(written).join() === "value" ? written.value : written;
  // To mise, `false` unsets a variable, and braces start a template.
  const isPlain =
    typeof value === "string" ? !/\{[{%#]/.test(value) : typeof value === "number" || value === true;
  if (isPlain && name !== "_") return [{ kind: "variable", name, value: String(value) }];
  const names = name === "_" && isObject(value) ? Object.keys(value).map((key) => `_.${key}`) : [name];
  return names.map((shown) => leftOut(`env.${shown}`, "it is not a plain value"));
}
