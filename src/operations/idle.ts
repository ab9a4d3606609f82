import { existsSync } from "node:fs";
import type { Context } from "../context/context.js";
import { fileStamp } from "../system/derived-file.js";
import { inspect } from "../system/files.js";

// The one short cut for "nothing to do". A command that leaves nothing undone notes all that its plan depended on,
// and the next one compares that before it loads a parser, a store or the resolver.

export function isIdle(context: Context, name: string, inputs: unknown): boolean {
  // A command that holds the mutex may be about to change the answer, so then we wait for it as usual.
  if (existsSync(context.home.mutex)) return false;
  const folders = context.derived.read<[string, number][]>(name, keyOf(context, inputs));
  return folders?.every(([folder, time]) => inspect(folder)?.mtimeMs === time) === true;
}

/** A folder's time changes when a file in it is deleted. */
export function noteIdle(
  context: Context,
  name: string,
  inputs: unknown,
  folders: Iterable<string> = [],
): void {
  const times = [...folders].map((folder) => [folder, inspect(folder)?.mtimeMs]);
  context.derived.write(name, keyOf(context, inputs), times);
}

function keyOf({ home, host }: Context, inputs: unknown): string {
  return JSON.stringify([inputs, fileStamp(home.database), fileStamp(home.storeList), host.platform]);
}
