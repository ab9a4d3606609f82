import { type DerivedFiles, fileStamp } from "../system/derived-file.js";
import { readSetting, SETTING_NAMES, SETTINGS, type SettingName, type Settings } from "./settings.js";
import { expandTilde, userHomeOf } from "./user-folders.js";

export interface SettingSources {
  /** The user's config file, which need not exist. */
  file: string;
  env: Readonly<Record<string, string | undefined>>;
  overrides: Readonly<Record<string, unknown>>;
}

export interface LoadedSettings {
  settings: Settings;
  /** Where each value came from: "default", a file, a variable or "flag". */
  sources: Record<SettingName, string>;
}

/** Flags beat the environment, which beats the user's config. A project's manifest has no say. */
export async function loadSettings(
  { file, env, overrides }: SettingSources,
  derived: DerivedFiles,
): Promise<LoadedSettings> {
  const settings: Record<string, unknown> = {};
  const sources: Record<string, string> = {};
  const set = (name: string, value: unknown, source: string): void => {
    settings[name] = value;
    sources[name] = source;
  };
  for (const name of SETTING_NAMES) {
    const variable = `CLYDE_${name.toUpperCase()}`;
    if (env[variable]) set(name, readSetting(name, env[variable], variable), variable);
    else set(name, SETTINGS[name].fallback, "default");
  }
  for (const [name, value] of Object.entries(overrides)) set(name, readSetting(name, value, "--set"), "flag");

  const stamp = fileStamp(file);
  if (stamp !== undefined) {
    const written = await derived.remember("settings", `${file}:${stamp}`, async () => {
      const { readSettingsFile } = await import("./settings-file.js");
      return readSettingsFile(file, settings as unknown as Settings);
    });
    for (const [name, value] of Object.entries(written))
      if (sources[name] === "default") set(name, value, file);
  }
  settings.sigstore_trusted_root = expandTilde(settings.sigstore_trusted_root as string, userHomeOf(env));
  return { settings, sources } as unknown as LoadedSettings;
}
