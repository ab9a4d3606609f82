import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "ini";
import { defaultUrl } from "registry-url";
import type { Host } from "../context/host.js";
import { ClydeError } from "../system/error.js";
import { unlessMissing } from "../system/files.js";

/** Where the user's registry keeps the tarball for `npm:PACKAGE@VERSION`. */
export function npmTarballUrl(url: string, { env, userHome }: Host): string {
  const [, scope, name, version] = /^npm:(?:(@\w[\w.-]*)\/)?(\w[\w.-]*)@(\d[\w.+-]*)$/.exec(url) ?? [];
  if (!name)
    throw new ClydeError("invalid-file", `"${url}" is not an npm URL`, { hint: "write npm:PACKAGE@VERSION" });
  const npmrc = parse(
    unlessMissing(() => readFileSync(env.npm_config_userconfig ?? join(userHome, ".npmrc"), "utf8")) ?? "",
  );
  const registry: string =
    npmrc[`${scope}:registry`] ??
    env.npm_config_registry ??
    env.NPM_CONFIG_REGISTRY ??
    npmrc.registry ??
    defaultUrl;
  return `${registry.replace(/\/$/, "")}/${scope ? `${scope}/` : ""}${name}/-/${name}-${version}.tgz`;
}
