import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { Parser } from "tar/parse";
import type { ReadEntry } from "tar/read-entry";
import type { ArchiveEntry } from "../package/archive-entry.js";
import type { ContentSink, EntryVisitor, ReadOptions } from "./visitor.js";

const CHUNK = 1 << 20;

/** Reads an asset of any format, recognised by its content. */
export async function readArchive(file: string, options: ReadOptions, visit: EntryVisitor): Promise<void> {
  const [head] = (await createReadStream(file, { end: 1 }).toArray()) as Buffer[];
  const raw = createReadStream(file, { highWaterMark: CHUNK });
  const chunks =
    head?.toString("hex") === "1f8b" ? pipeline(raw, createGunzip({ chunkSize: CHUNK }), () => {}) : raw;
  let sink: ContentSink | undefined;
  let started = false;
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    options.signal?.throwIfAborted();
    if (!started) {
      const isTar = chunk.toString("latin1", 257, 262) === "ustar";
      sink = isTar
        ? tarSink(visit)
        : visit({ kind: "file", path: options.assetName, mode: 0o755, lone: true });
    }
    started = true;
    sink?.write(chunk);
  }
  sink?.end();
}

function tarSink(visit: EntryVisitor): ContentSink {
  const parser = new Parser({
    strict: true,
    onReadEntry: (entry) => {
      const sink = visit(entryOf(entry));
      if (sink) entry.on("end", () => sink.end()).on("data", (chunk) => sink.write(chunk));
      else entry.resume();
    },
  });
  return { write: (chunk) => parser.write(chunk as Buffer), end: () => parser.end() };
}

function entryOf({ type, path, linkpath = "", mode = 0o644, mtime }: ReadEntry): ArchiveEntry {
  if (type === "Directory") return { kind: "folder", path };
  if (type === "SymbolicLink") return { kind: "symlink", path, target: linkpath };
  if (type === "Link") return { kind: "hardlink", path, target: linkpath };
  return { kind: "file", path, mode, modified: mtime };
}
