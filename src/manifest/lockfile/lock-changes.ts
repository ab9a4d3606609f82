import { compareText } from "../../system/order.js";
import type { Lockfile } from "./lockfile.js";
import { lockedVersions } from "./lockfile.js";
import { savedJson } from "./read-write.js";

/** How one package's part of the lock changes. Equal versions mean that something else does, such as its platforms. */
export interface LockChange {
  name: string;
  from: string | null;
  to: string | null;
}

export function lockChanges(before: Lockfile | undefined, after: Lockfile): LockChange[] {
  return [...new Set([...(before?.keys() ?? []), ...after.keys()])].sort(compareText).flatMap((name) => {
    const sides = [before?.get(name), after.get(name)];
    if (sides[0] === sides[1] || savedJson(sides[0]) === savedJson(sides[1])) return [];
    const [from = null, to = null] = sides.map((locked) => locked && lockedVersions(locked)[0]);
    return { name, from, to };
  });
}
