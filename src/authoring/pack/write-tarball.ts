import { closeSync, createReadStream, openSync, statSync } from "node:fs";
import { join } from "node:path";
import { Deflate } from "pako";
import { Header, type HeaderData } from "tar/header";
import { Pax } from "tar/pax";
import type { ArchiveEntry } from "../../package/mapping/archive-entry.js";
import { ClydeError } from "../../system/error.js";
import { writeFully } from "../../system/files.js";

const BLOCK = 512;
const TYPES = { file: "File", folder: "Directory", symlink: "SymbolicLink", hardlink: "Link" } as const;

/** The time of every entry. Not 0, which some tools take for a missing time; zip files start here too. */
export const PACKED_TIME: Date = new Date("1980-01-01T00:00:00Z");

/** The same entries give the same bytes. Node's zlib would not do: its output differs by version and by CPU. */
export async function writeTarball(
  root: string,
  entries: readonly ArchiveEntry[],
  archive: string,
  signal: AbortSignal | undefined,
): Promise<void> {
  const descriptor = openSync(archive, "wx");
  try {
    const gzip = new Deflate({ gzip: true, level: 6 });
    gzip.onData = (chunk) => writeFully(descriptor, chunk);
    for (const entry of entries) {
      const file = join(root, entry.path);
      const size = entry.kind === "file" ? statSync(file).size : 0;
      gzip.push(headerOf(entry, size), false);
      if (entry.kind !== "file") continue;
      let written = 0;
      for await (const chunk of createReadStream(file, { signal }) as AsyncIterable<Buffer>) {
        gzip.push(chunk, false);
        written += chunk.length;
      }
      if (written !== size)
        throw new ClydeError("conflict", `${file} changed while it was packed`, {
          hint: "run the command again",
        });
      if (size % BLOCK > 0) gzip.push(Buffer.alloc(BLOCK - (size % BLOCK)), false);
    }
    gzip.push(Buffer.alloc(2 * BLOCK), true);
  } finally {
    closeSync(descriptor);
  }
}

function headerOf(entry: ArchiveEntry, size: number): Buffer {
  const data: HeaderData = {
    path: entry.kind === "folder" ? `${entry.path}/` : entry.path,
    type: TYPES[entry.kind],
    mode: entry.kind === "file" ? entry.mode : 0o755,
    linkpath: "target" in entry ? entry.target : undefined,
    size,
    uid: 0,
    gid: 0,
    mtime: PACKED_TIME,
  };
  const block = Buffer.alloc(BLOCK);
  const needsExtension = new Header(data).encode(block);
  return needsExtension ? Buffer.concat([new Pax(data).encode(), block]) : block;
}
