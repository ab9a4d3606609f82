import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { isMetaPackage, type PackageDefinition, type Release } from "../../package/definition/definition.js";
import { parsePackage } from "../../package/definition/parse-package.js";
import { variablesFor } from "../../package/mapping/variables.js";
import { bestKey, type Platform, parsePlatform, platformName } from "../../package/platform/platform.js";
import { selectAsset } from "../../package/select-release.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { packageFilesOf, readPackageText } from "../package-files.js";
import { platformsServedBy } from "../platform-keys.js";
import { requireProgramsForPlatform } from "./installed-programs.js";
import { requireOwnCommand, runTest, wordsOfTest } from "./package-tests.js";
import { withTrialInstall } from "./trial-install.js";

export interface CheckOptions {
  /** Platform names, or "all" for every one that the release has an asset for. By default, this machine's. */
  platforms?: readonly string[] | undefined;
  /** For each test. */
  timeoutSeconds: number;
  onResult?: (result: CheckResult) => void;
}

export interface CheckResult {
  file: string;
  version: string | null;
  platform: string | null;
  /** `skipped`: the release is not for this machine, and no platform was asked for. */
  status: "passed" | "skipped" | "failed";
  /** How many tests ran; `null` where none could, as for another platform. */
  testsRun: number | null;
  error?: ClydeError;
}

/** Installs the newest release of each package in a throw-away home, and runs its tests. Goes on past failures. */
export async function check(
  context: Context,
  paths: readonly string[],
  options: CheckOptions,
): Promise<CheckResult[]> {
  const named = (options.platforms ?? []).filter((name) => name !== "all").map(parsePlatform);
  const results: CheckResult[] = [];
  const record = (result: CheckResult): void => {
    context.signal?.throwIfAborted();
    results.push(result);
    options.onResult?.(result);
  };
  for (const file of packageFilesOf(context, paths)) {
    const failed = { file, version: null, platform: null, status: "failed", testsRun: null } as const;
    let definition: PackageDefinition;
    try {
      definition = readInstallable(context, file);
    } catch (error) {
      record({ ...failed, error: toClydeError(error) });
      continue;
    }
    const release = definition.releases.at(-1);
    const served =
      release && options.platforms?.includes("all")
        ? platformsOf(definition, release, context.host.platform)
        : [];
    const asked = new Map([...named, ...served].map((one) => [platformName(one), one]));
    for (const platform of asked.size > 0 ? asked.values() : [context.host.platform]) {
      const subject = { ...failed, version: release?.version ?? null, platform: platformName(platform) };
      if (asked.size === 0 && release && isForOthers(definition, release, platform)) {
        record({ ...subject, status: "skipped" });
        continue;
      }
      record(
        await tryRelease(context, file, definition, platform, options.timeoutSeconds).then(
          (testsRun): CheckResult => ({ ...subject, status: "passed", testsRun }),
          (error): CheckResult => ({ ...subject, error: toClydeError(error) }),
        ),
      );
    }
  }
  return results;
}

function readInstallable(context: Context, file: string): PackageDefinition {
  const definition = parsePackage(readPackageText(context, file), file, context.settings.max_yaml_aliases);
  if (definition.releases.length > 0 || isMetaPackage(definition)) return definition;
  throw new ClydeError("no-release", `${definition.name} has no release`, {
    hint: "add one with `clydetools fetch`, `add-assets`, `pack` or `build`",
  });
}

/** A machine for each of the release's assets, and this one if it can install any. */
function platformsOf(definition: PackageDefinition, release: Release, host: Platform): Platform[] {
  const canInstall = (platform: Platform): boolean =>
    typeof selectAsset(definition, release, platform) === "object";
  const served = Object.keys(release.assets).flatMap((key) => {
    const machines = platformsServedBy(key);
    return machines.some(canInstall) ? machines.filter(canInstall) : machines;
  });
  return canInstall(host) ? [...served, host] : served;
}

function isForOthers(definition: PackageDefinition, release: Release, platform: Platform): boolean {
  return (
    Object.keys(release.assets).length > 0 &&
    bestKey(release.assets, platform) === undefined &&
    typeof selectAsset(definition, release, platform) === "string"
  );
}

/** Gives the number of tests that ran. */
function tryRelease(
  outer: Context,
  file: string,
  definition: PackageDefinition,
  platform: Platform,
  timeoutSeconds: number,
): Promise<number | null> {
  const native = platformName(platform) === platformName(outer.host.platform);
  const settings = native ? outer.settings : { ...outer.settings, allow_post_install: [] };
  const release = definition.releases.at(-1);
  const request = {
    locator: { kind: "file", path: file },
    requirement: release && `=${release.version}`,
  } as const;
  const target = { ...outer, settings, host: { ...outer.host, platform } };
  return withTrialInstall(target, file, [request], async (context, folder) => {
    const selection = release && selectAsset(definition, release, platform);
    if (typeof selection !== "object") return native ? 0 : null;
    requireProgramsForPlatform(context);
    const variables = variablesFor(definition.name, platform, selection.asset.url);
    for (const test of selection.rule.tests) {
      const words = wordsOfTest(test, variables);
      requireOwnCommand(context, definition.name, selection.rule, words[0] as string);
      if (native) await runTest(context, words, join(folder, "user"), timeoutSeconds);
    }
    return native ? selection.rule.tests.length : null;
  });
}
