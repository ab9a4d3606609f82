import type { ListedEntry } from "../package/infer/asset-files.js";
import { HEAD_SIZE } from "../package/infer/program-kind.js";
import type { EntryVisitor } from "./visitor.js";

/** An asset's entries with the first bytes of each file, which is what `inferMapping` works from. */
export async function listEntries(read: (visit: EntryVisitor) => Promise<void>): Promise<ListedEntry[]> {
  const entries: ListedEntry[] = [];
  await read((entry) => {
    const listed: ListedEntry = { ...entry };
    entries.push(listed);
    if (entry.kind !== "file") return undefined;
    return {
      write: (chunk) => {
        const head = listed.head ?? new Uint8Array();
        if (head.length < HEAD_SIZE)
          listed.head = Buffer.concat([head, chunk.subarray(0, HEAD_SIZE - head.length)]);
      },
      end: () => {},
    };
  });
  return entries;
}
