import { type Context, inHome } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { environmentAt, sealOf } from "../../environment/environment.js";
import type { Resolution } from "../../package/resolution.js";
import { hasDatabase, readDatabase } from "../../prefix/database.js";
import { withHomeMutex } from "../../prefix/home/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import type { Failure } from "../../system/error.js";
import { inspect } from "../../system/files.js";
import { environmentId, stepsOf } from "./identity.js";
import { isIntact } from "./releases.js";

/** Builds the environment of these releases, unless it is there and whole. */
export async function ensureEnvironment(
  context: Context,
  resolutions: readonly Resolution[],
): Promise<Failure[]> {
  const layout = environmentAt(context.home, environmentId(context, resolutions));
  if (isWhole(context, layout)) return [];
  const { buildEnvironment } = await import("./build-environment.js");
  return withHomeMutex(workshopOf(context), async ({ home }) =>
    // Another command may have got there first.
    isWhole(context, layout) ? [] : buildEnvironment(context, home.work, layout, resolutions),
  );
}

/** Environments have a mutex and a work folder of their own, so that `run` does not wait for an install. */
export function workshopOf(context: Context): Context {
  return inHome(context, context.home.environments);
}

export function isWhole(context: Context, layout: HomeLayout): boolean {
  const sealedAt = inspect(sealOf(layout.root))?.mtimeMs;
  if (sealedAt === undefined || !hasDatabase(layout)) return false;
  return [...readDatabase(layout).packages.values()].every((installed) => {
    const { resolution, files } = readRecord(layout, installed);
    // Its own commands may have changed its files.
    if (stepsOf(context, resolution).length > 0) return true;
    return files.every((file) => isIntact(context, file, `${layout.prefix}/${file.path}`, sealedAt));
  });
}
