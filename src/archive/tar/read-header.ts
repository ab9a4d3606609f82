import { Header } from "tar/header";
import type { Budget } from "../budget.js";
import type { ChunkReader } from "../chunk-reader.js";
import { corrupt, damaged, truncated } from "../failures.js";
import {
  BLOCK_SIZE,
  hasValidChecksum,
  isEndMarker,
  paddingAfter,
  sizeAt,
  textOf,
  typeOf,
} from "./header-block.js";

/** Far above any real name, list of attributes or map of holes. */
export const MAX_METADATA_SIZE = 16 << 20;

export type PaxRecord = [key: string, value: string];

export interface TarHeader {
  block: Buffer;
  type: string;
  path: string;
  linkTarget: string;
  mode: number;
  modified: Date | undefined;
  /** Of the data that follows in the archive. */
  size: number;
  /** From the extension entries before it, in order. */
  records: PaxRecord[];
}

/** Reads an entry's header with the extensions before it. Gives `undefined` at the end of the archive. */
export async function readHeader(input: ChunkReader, budget: Budget): Promise<TarHeader | undefined> {
  let records: PaxRecord[] = [];
  for (let metadataSize = 0; ; ) {
    const block = await input.take(BLOCK_SIZE);
    // Some programs write no end marker, and GNU tar does not mind.
    if (block.length === 0 && metadataSize === 0) return undefined;
    if (block.length < BLOCK_SIZE) throw truncated("tar");
    if (isEndMarker(block)) return undefined;
    if (!hasValidChecksum(block)) throw damaged("a tar header does not match its checksum");
    const type = typeOf(block);
    if (!"xXgLK".includes(type)) return headerOf(block, records);
    const size = sizeAt(block, 124);
    metadataSize += BLOCK_SIZE + size;
    if (metadataSize > MAX_METADATA_SIZE) throw damaged("a tar entry has oversized headers");
    budget.addOverhead(size || BLOCK_SIZE);
    const body = (await takeExactly(input, size + paddingAfter(size))).subarray(0, size);
    if (type === "L" || type === "K") records.push([type === "L" ? "path" : "linkpath", textOf(body)]);
    else if (type !== "g") records = records.concat(paxRecordsOf(body));
  }
}

export async function takeExactly(input: ChunkReader, length: number): Promise<Buffer> {
  const data = await input.take(length);
  if (data.length < length) throw truncated("tar");
  return data;
}

function headerOf(block: Buffer, records: PaxRecord[]): TarHeader {
  const entry = parseBlock(block);
  const type = typeOf(block);
  const extended = new Map(records);
  const path =
    extended.get("GNU.sparse.name") || extended.get("path") || intact(entry.path) || rawPathOf(block);
  const time = extended.get("mtime");
  const size = Number(extended.get("size") || sizeAt(block, 124));
  if (!Number.isSafeInteger(size) || size < 0) throw corrupt("tar");
  return {
    block,
    type,
    path,
    linkTarget: extended.get("linkpath") || textOf(block.subarray(157, 257)),
    mode: entry.mode ?? 0o644,
    modified: time ? new Date(Number(time) * 1000) : entry.mtime,
    // Some writers give a hard link or a folder the size that it had on disk, though no data follows.
    size: type === "1" || type === "5" ? 0 : size,
    records,
  };
}

/**
 * tar decodes header blocks only. Its Parser skips sparse files and loses its place after them, drops pax values
 * with a line break, and copies each chunk that does not end on a block.
 */
function parseBlock(block: Buffer): Header {
  try {
    return new Header(block);
  } catch (error) {
    throw corrupt("tar", error);
  }
}

function intact(path = ""): string | undefined {
  return /[\ufffd\0]/.test(path) ? undefined : path;
}

function rawPathOf(block: Buffer): string {
  const prefix = block.toString("latin1", 257, 263) === "ustar\0" ? textOf(block.subarray(345, 500)) : "";
  return (prefix && `${prefix}/`) + textOf(block.subarray(0, 100));
}

/** Each record is "LENGTH KEY=VALUE\n", where LENGTH counts all of it. */
function paxRecordsOf(body: Buffer): PaxRecord[] {
  const records: PaxRecord[] = [];
  for (let start = 0; body[start]; ) {
    const space = body.indexOf(" ", start);
    const equals = body.indexOf("=", start);
    const end = start + Number(body.toString("latin1", start, space));
    if (!(start < space && space < equals && equals < end && body[end - 1] === 0x0a)) throw corrupt("tar");
    records.push([body.toString("latin1", space + 1, equals), textOf(body.subarray(equals + 1, end - 1))]);
    start = end;
  }
  return records;
}
