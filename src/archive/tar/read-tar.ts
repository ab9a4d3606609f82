import type { ArchiveEntry } from "../../package/mapping/archive-entry.js";
import type { Budget } from "../budget.js";
import type { ChunkReader } from "../chunk-reader.js";
import { cannotUnpack, damaged, truncated } from "../failures.js";
import { CHUNK_SIZE } from "../file-range.js";
import type { Reading } from "../reading.js";
import type { ContentSink } from "../visitor.js";
import { paddingAfter } from "./header-block.js";
import { readHeader, type TarHeader } from "./read-header.js";
import { isSparse, readFileMap } from "./sparse.js";

/** Devices, named pipes, volume labels and other records that stand for no file. */
const SKIPPED_TYPES = "346VNAIE";

export async function readTar(input: ChunkReader, reading: Reading): Promise<void> {
  const { budget, visit } = reading;
  for (let header = await readHeader(input, budget); header; header = await readHeader(input, budget)) {
    budget.addEntries(1);
    const entry = entryOf(header);
    if (entry?.kind === "file") await readFile(input, header, entry, reading);
    else {
      if (isSparse(header)) throw damaged(`"${header.path}" has a map of holes, but is no file`);
      budget.addOverhead(header.size);
      if (entry) visit(entry);
      await pass(input, header.size);
    }
    await pass(input, paddingAfter(header.size));
    await budget.giveWay();
  }
  // The compression's own checksum comes last.
  await input.pass(Number.POSITIVE_INFINITY, (part) => budget.addOverhead(part.length));
}

/** As in GNU tar, an unknown type is a file. */
function entryOf({ type, path, linkTarget, mode, modified }: TarHeader): ArchiveEntry | undefined {
  if (type === "M") throw cannotUnpack("the asset is one volume of a split tar archive");
  if (SKIPPED_TYPES.includes(type)) return undefined;
  if (type === "1") return { kind: "hardlink", path, target: linkTarget };
  if (type === "2") return { kind: "symlink", path, target: linkTarget };
  if (type === "5" || type === "D" || path.endsWith("/")) return { kind: "folder", path };
  return { kind: "file", path, mode, modified };
}

async function readFile(
  input: ChunkReader,
  header: TarHeader,
  entry: ArchiveEntry,
  { budget, visit }: Reading,
): Promise<void> {
  const { size, regions } = await readFileMap(input, header);
  budget.addContent(size);
  const sink = visit(entry);
  let position = 0;
  for (const { offset, length } of regions) {
    if (sink && offset > position) await writeHole(sink, offset - position, budget);
    await pass(input, length, sink);
    position = offset + length;
  }
  if (sink && size > position) await writeHole(sink, size - position, budget);
  sink?.end();
}

async function pass(input: ChunkReader, length: number, sink?: ContentSink): Promise<void> {
  if ((await input.pass(length, (part) => sink?.write(part))) < length) throw truncated("tar");
}

async function writeHole(sink: ContentSink, length: number, budget: Budget): Promise<void> {
  const zeros = Buffer.alloc(Math.min(length, CHUNK_SIZE));
  for (let left = length; left > 0; left -= zeros.length) {
    sink.write(zeros.subarray(0, left));
    await budget.giveWay();
  }
}
