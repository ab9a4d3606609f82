import { ClydeError } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import type { AssetTree } from "./asset-tree.js";

const MAX_LISTED = 20;

/** The error for a mapping whose source is not there. It shows what is. */
export function matchesNothing(source: string, { tree, stripped }: AssetTree, label: string): ClydeError {
  const isFile = (path = ""): boolean => tree.nodes.get(path)?.kind !== "folder";
  const visible = [...stripped.keys()].filter((path) => isFile(stripped.get(path)));
  const held = visible.length > 0 ? visible : [...tree.nodes.keys()].filter(isFile);
  held.sort((a, b) => a.split("/").length - b.split("/").length);
  const more = held.length > MAX_LISTED ? [`and ${held.length - MAX_LISTED} more`] : [];
  const listing = [...held.slice(0, MAX_LISTED), ...more].join(", ") || "nothing";
  const stage = visible.length === 0 && held.length > 0 ? ", before `strip` drops it all," : "";
  const suggestion = source && didYouMean(source, stripped.keys());
  return new ClydeError(
    "mapping",
    `the mapping "${source || "."}" matches nothing; ${label}${stage} holds: ${listing}`,
    {
      hint: `correct the file map or \`strip\` in the package file${suggestion ? `; ${suggestion}` : ""}`,
    },
  );
}
