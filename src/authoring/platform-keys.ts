import type { PackageDefinition } from "../package/definition/definition.js";
import {
  ARCHS,
  normalisePlatformKey,
  type Platform,
  parsePlatform,
  SYSTEMS,
} from "../package/platform/platform.js";
import { installRuleFor } from "../package/select-release.js";
import { ClydeError } from "../system/error.js";

export function checkPlatformKey(text: string): string {
  const key = normalisePlatformKey(text);
  if (key) return key;
  throw new ClydeError("usage", `"${text}" is not a platform`, {
    hint: `write ARCH-OS, with ARCH one of ${ARCHS.join(", ")}, any and OS one of ${SYSTEMS.join(", ")}, any`,
  });
}

/** The machines that stand for a platform key: `any` is x86_64 for a CPU, and the three main systems for a system. */
export function platformsServedBy(key: string): Platform[] {
  const [arch, os, ...libc] = key.split("-");
  return (os === "any" ? ["linux", "macos", "windows"] : [os]).map((system) =>
    parsePlatform([arch === "any" ? "x86_64" : arch, system, ...libc].join("-")),
  );
}

/** An asset for `any` may be meant for fewer machines, so a rule for one of them is enough. */
export function hasInstallRule(definition: PackageDefinition, version: string, key: string): boolean {
  const keys = key.startsWith("any-") ? ARCHS.map((arch) => key.replace("any", arch)) : [key];
  return keys.flatMap(platformsServedBy).some((platform) => installRuleFor(definition, version, platform));
}
