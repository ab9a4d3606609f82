import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import * as v from "valibot";
import { recipeSchema } from "../../package/definition/build-schema.js";
import { pickAssets } from "../../package/platform/pick-assets.js";
import { normalisePlatformKey } from "../../package/platform/platform.js";
import { messageOf } from "../../system/error.js";
import { problemOf } from "../../yaml/yaml-document.js";
import type { Subject } from "./finding.js";

// The sections that only clydetools reads.

export function lintFetcher({ definition: { fetcher }, file, report }: Subject): void {
  if (fetcher.kind === "Script" && !existsSync(join(dirname(file), "fetch.js")))
    report("missing-file", ["fetcher"], "there is no fetch.js beside the package file");
  if (fetcher.arch && !normalisePlatformKey(`${fetcher.arch}-any`))
    report("fetcher", ["fetcher", "arch"], `"${fetcher.arch}" is not a CPU that clyde knows`);
  if (fetcher.os && !normalisePlatformKey(`any-${fetcher.os}`))
    report("fetcher", ["fetcher", "os"], `"${fetcher.os}" is not a system that clyde knows`);
  if (fetcher.baseUrl && !/^https?:\/\/./.test(fetcher.baseUrl))
    report("fetcher", ["fetcher", "base_url"], `"${fetcher.baseUrl}" is not an http or https URL`);
  try {
    pickAssets([], fetcher);
  } catch (error) {
    report("fetcher", ["fetcher", "include"], messageOf(error));
  }
}

export function lintBuild({ data, file, report }: Subject): void {
  if (!data.build) return;
  const result = v.safeParse(recipeSchema, data.build);
  for (const { path, message } of (result.issues ?? []).map(problemOf))
    report("schema", ["build", ...path], `${["build", ...path].join(".")}: ${message}`);
  for (const [index, patch] of ((result.success && result.output.patches) || []).entries()) {
    if (!existsSync(join(dirname(file), patch)))
      report("missing-file", ["build", "patches", index], `there is no ${patch} beside the package file`);
  }
}
