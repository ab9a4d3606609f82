import { didYouMean } from "../system/suggest.js";
import { readTextFile } from "../system/text-file.js";
import { isObject } from "../system/versioned-json.js";
import { YamlDocument } from "../yaml/yaml-document.js";
import { readSetting, SETTING_NAMES, type Settings } from "./settings.js";

/** The user's config doubles as their manifest, so these keys are allowed beside the settings. */
const MANIFEST_KEYS = ["format", "$schema", "stores", "packages", "groups", "home", "project", "env"];

export function readSettingsFile(
  file: string,
  limits: Pick<Settings, "max_yaml_size" | "max_yaml_aliases">,
): Partial<Settings> {
  const yaml = new YamlDocument(readTextFile(file, limits.max_yaml_size), file, limits.max_yaml_aliases);
  const data = yaml.data() ?? {};
  if (!isObject(data))
    throw yaml.errorAt([], "the config must be a mapping", "write one `key: value` a line");
  const known: string[] = [...SETTING_NAMES, ...MANIFEST_KEYS];
  const settings: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(data)) {
    if (!known.includes(key)) {
      throw yaml.errorAt([key], "unknown key", didYouMean(key, known) ?? `the keys are ${known.join(", ")}`);
    }
    if (value === null || MANIFEST_KEYS.includes(key)) continue;
    const { line, col } = yaml.locate([key]);
    settings[key] = readSetting(key, value, `${file}:${line}:${col}`);
  }
  return settings;
}
