import type { FileMap } from "../definition/definition.js";

/** A file that goes to several places needs a key for each. */
export function fileMapOf(entries: readonly [string, string][]): FileMap {
  const map = new Map<string, string>();
  for (let [source, destination] of entries) {
    while (map.has(source)) source = `./${source}`;
    map.set(source, destination);
  }
  return Object.fromEntries(map);
}
