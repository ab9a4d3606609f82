import type { ChunkReader } from "../chunk-reader.js";
import { damaged } from "../failures.js";
import { BLOCK_SIZE, sizeAt } from "./header-block.js";
import { MAX_METADATA_SIZE, type TarHeader, takeExactly } from "./read-header.js";

/** Where a file's stored bytes belong. The rest of it, the holes, is zeros. */
export interface SparseMap {
  size: number;
  regions: { offset: number; length: number }[];
}

const badMap = (): Error => damaged("the map of a sparse file is corrupt");

export function isSparse({ type, records }: TarHeader): boolean {
  return type === "S" || records.some(([name]) => name.startsWith("GNU.sparse."));
}

/** Reads any of GNU tar's four kinds of sparse map, leaving `input` at the file's data. */
export async function readFileMap(input: ChunkReader, header: TarHeader): Promise<SparseMap> {
  const { block, type, size, records } = header;
  if (type === "S") return checked(sizeAt(block, 483), await readOldMap(input, block), size);
  const valuesOf = (key: RegExp): string[] =>
    records.filter(([name]) => key.test(name)).map(([, value]) => value);
  const [realSize] = valuesOf(/^GNU\.sparse\.(real)?size$/);
  if (realSize === undefined) {
    if (isSparse(header)) throw badMap();
    return { size, regions: [{ offset: 0, length: size }] };
  }
  if (valuesOf(/^GNU\.sparse\.major$/)[0] === "1") {
    const { numbers, mapSize } = await readLeadingMap(input);
    return checked(Number(realSize), numbers, size - mapSize);
  }
  const numbers = valuesOf(/^GNU\.sparse\.(map|offset|numbytes)$/).flatMap((value) => value.split(","));
  return checked(Number(realSize), numbers.map(Number), size);
}

/** Four regions fit in the header, and 21 in each further block. A flag after them says that more follow. */
async function readOldMap(input: ChunkReader, header: Buffer): Promise<number[]> {
  const numbers: number[] = [];
  let [block, start, end] = [header, 386, 482];
  for (let mapSize = 0; mapSize < MAX_METADATA_SIZE; mapSize += BLOCK_SIZE) {
    for (let at = start; at < end && block[at + 12]; at += 24)
      numbers.push(sizeAt(block, at), sizeAt(block, at + 12));
    if (!block[end]) return numbers;
    [block, start, end] = [await takeExactly(input, BLOCK_SIZE), 0, 504];
  }
  throw badMap();
}

/** Format 1.0 puts lines of decimal numbers before the data: a count, then each offset and length. */
async function readLeadingMap(input: ChunkReader): Promise<{ numbers: number[]; mapSize: number }> {
  const numbers: number[] = [];
  let unfinished = "";
  for (
    let mapSize = BLOCK_SIZE;
    mapSize < MAX_METADATA_SIZE && unfinished.length < 32;
    mapSize += BLOCK_SIZE
  ) {
    const lines = (unfinished + (await takeExactly(input, BLOCK_SIZE)).toString("latin1")).split("\n");
    unfinished = lines.pop() ?? "";
    numbers.push(...lines.map(Number));
    const end = 1 + 2 * (numbers[0] ?? 0);
    if (numbers.length >= end) return { numbers: numbers.slice(1, end), mapSize };
  }
  throw badMap();
}

function checked(size: number, numbers: number[], storedSize: number): SparseMap {
  if (numbers.length % 2 || ![size, ...numbers].every((value) => Number.isSafeInteger(value) && value >= 0)) {
    throw badMap();
  }
  const regions: SparseMap["regions"] = [];
  let [end, stored] = [0, 0];
  for (let index = 0; index < numbers.length; index += 2) {
    const [offset, length] = numbers.slice(index, index + 2) as [number, number];
    if (offset < end) throw badMap();
    regions.push({ offset, length });
    end = offset + length;
    stored += length;
  }
  // Writers mark a last hole with an empty region, and GNU tar ends the file where the map does.
  if (end !== size || stored !== storedSize) throw badMap();
  return { size, regions };
}
