import { dirname, join } from "node:path";
import * as v from "valibot";
import type { Context } from "../../context/context.js";
import { type PickOptions, pickAssets } from "../../package/platform/pick-assets.js";
import { versionOfTag } from "../../package/version/tag-version.js";
import { VERSION_PATTERN } from "../../package/version/version.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError } from "../../system/error.js";
import { readTextFile } from "../../system/text-file.js";
import { offerOf } from "../choose-assets.js";
import { runScript } from "../script/run-script.js";
import type { LatestRelease } from "./latest-release.js";

const resultSchema = v.object({ version: v.string(), urls: v.array(v.string()) });

/** Asks the `fetch.js` beside a package file. */
export async function latestFromScript(
  context: Context,
  packageFile: string,
  options: PickOptions,
  timeoutSeconds: number,
): Promise<LatestRelease> {
  const file = join(dirname(packageFile), "fetch.js");
  const refuse = (reason: string): ClydeError =>
    new ClydeError("command-failed", `${file} ${reason}`, {
      hint: 'its last expression must be like ({version: "1.2.3", urls: ["https://…"]})',
    });
  if (!fileStamp(file))
    throw new ClydeError("not-found", `there is no ${file}`, {
      hint: "write it, or choose another `fetcher`",
    });
  const result = await runScript(context, {
    file,
    source: readTextFile(file, context.settings.max_yaml_size),
    timeoutSeconds,
    onLog: (text) => context.report({ type: "notice", message: `${options.name}: ${text}` }),
  });
  if (result === null) throw refuse("gave null, which means that it found no release");
  if (!v.is(resultSchema, result)) throw refuse(`gave ${String(JSON.stringify(result)).slice(0, 200)}`);
  const version = VERSION_PATTERN.test(result.version) ? result.version : versionOfTag(result.version);
  if (!version) throw refuse(`gave "${result.version}", which is not a version`);
  // A file URL would let the script at the file system after all.
  const local = result.urls.find((url) => !/^(https?|npm):/.test(url));
  if (local !== undefined) throw refuse(`gave "${local}", which is not an http, https or npm URL`);
  const picks = pickAssets(
    result.urls.map((url) => offerOf(url, options)),
    options,
  );
  if (Object.keys(picks).length === 0) throw refuse("gave no URL that names a platform");
  return { version, picks };
}
