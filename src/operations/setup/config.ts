import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { SETTING_NAMES } from "../../context/settings.js";
import { folderVariable } from "../../context/user-folders.js";
import { locateManifest } from "../../manifest/find-manifest.js";
import { platformName } from "../../package/platform/platform.js";
import { toClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { type ManifestOptions, manifestContext } from "../manifest/manifest-context.js";

export interface ConfigValue {
  value: unknown;
  /** "default", "detected", "search", "flag", a variable or a file. */
  source: string;
}

/** Where clyde works, then every setting, each with its source. No URL keeps its credential. */
export async function config(
  context: Context,
  { file }: ManifestOptions = {},
): Promise<Record<string, ConfigValue>> {
  const { host, home, settings, settingSources } = context;
  const foundBy = file === undefined ? "search" : "flag";
  const xdg = folderVariable(host.env, "XDG_CONFIG_HOME");
  const values: Record<string, ConfigValue> = {
    config: {
      value: host.configFile,
      source: xdg && host.configFile.startsWith(xdg) ? "XDG_CONFIG_HOME" : "default",
    },
    manifest: { value: null, source: foundBy },
    home: { value: home.root, source: host.env.CLYDE_HOME ? "CLYDE_HOME" : "default" },
    platform: {
      value: platformName(host.platform),
      source: host.env.CLYDE_PLATFORM ? "CLYDE_PLATFORM" : "detected",
    },
  };
  try {
    const manifest = await locateManifest(context, file);
    if (existsSync(manifest)) values.manifest = { value: manifest, source: foundBy };
    const own = await manifestContext(context, file);
    if (own !== context) values.home = { value: own.home.root, source: manifest };
  } catch (error) {
    // This is where a user comes to find out what is wrong.
    if (file !== undefined) throw error;
    context.report({ type: "warning", message: toClydeError(error).message });
  }
  for (const name of SETTING_NAMES) {
    const redacted = JSON.stringify(settings[name]).replace(/\bhttps?:\/\/[^\s"\\]+/gi, (url) =>
      /[@?]/.test(url) ? publicUrl(url) : url,
    );
    values[name] = { value: JSON.parse(redacted), source: settingSources[name] };
  }
  return values;
}
