import { isDeepStrictEqual } from "node:util";
import { listEntries } from "../archive/list-entries.js";
import { readArchive } from "../archive/read-archive.js";
import { readOptionsFor } from "../archive/read-options.js";
import type { Context } from "../context/context.js";
import { type InferredMapping, inferMapping } from "../package/infer/infer-mapping.js";
import type { Platform } from "../package/platform/platform.js";
import { platformsServedBy } from "./platform-keys.js";

/** What a package file needs of an inference. */
export type InferredRule = Omit<InferredMapping, "programs">;

/** How to install the asset that was downloaded from `url` to `file`. */
export async function inferRule(
  context: Context,
  name: string,
  key: string,
  { url, file }: { url: string; file: string },
): Promise<InferredRule> {
  const entries = await listEntries((visit) => readArchive(file, readOptionsFor(context, url), visit));
  const { programs: _, ...rule } = inferMapping(entries, name, platformsServedBy(key)[0] as Platform);
  return rule;
}

/** Gives one rule to all the platforms of a system where they agree, and to all systems where those do. */
export function mergeRules(byPlatform: Readonly<Record<string, InferredRule>>): Record<string, InferredRule> {
  const entries = Object.entries(byPlatform);
  const systemOf = (key: string): string | undefined => key.split("-")[1];
  const systems = new Set(entries.map(([key]) => systemOf(key)));
  const widest = (key: string, rule: InferredRule): string => {
    const dissenters = entries
      .filter(([, other]) => !isDeepStrictEqual(other, rule))
      .map(([other]) => systemOf(other));
    if (dissenters.length === 0 && systems.size > 1) return "any-any";
    return dissenters.includes(systemOf(key)) ? key : `any-${systemOf(key)}`;
  };
  return Object.fromEntries(entries.map(([key, rule]) => [widest(key, rule), rule]));
}
