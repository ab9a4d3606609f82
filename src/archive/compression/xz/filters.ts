import { cannotUnpack, corrupt } from "../../failures.js";
import { BRANCH_FILTERS, type Filter } from "./branch-filters.js";

const DELTA = 3;
const RISC_V = 11;

/** Undoes one of the filters that may come before LZMA2. It changes the chunks that it is given. */
export function unfiltered(chunks: Iterable<Buffer>, id: number, properties: Buffer): Iterable<Buffer> {
  if (id === DELTA) {
    if (properties.length !== 1) throw corrupt("xz");
    return applied(chunks, delta(properties.readUInt8() + 1), 0);
  }
  const create = BRANCH_FILTERS[id];
  if (!create)
    throw cannotUnpack(`the asset is xz data with ${id === RISC_V ? "the RISC-V filter" : `filter ${id}`}`);
  if (properties.length !== 0 && properties.length !== 4) throw corrupt("xz");
  return applied(chunks, create(), properties.length === 4 ? properties.readUInt32LE() : 0);
}

/** An instruction that a chunk's end cuts in two waits for the next chunk. */
function* applied(chunks: Iterable<Buffer>, filter: Filter, start: number): Generator<Buffer> {
  let position = start;
  let waiting: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const data = waiting.length > 0 ? Buffer.concat([waiting, chunk]) : chunk;
    const done = filter(data, position);
    position += done;
    waiting = data.subarray(done);
    yield data.subarray(0, done);
  }
  yield waiting;
}

/** Each byte was stored as its difference from the one `distance` before. */
function delta(distance: number): Filter {
  const history = new Uint8Array(256);
  return (data, position) => {
    for (let at = 0; at < data.length; at++) {
      const byte = (data[at] as number) + (history[(position + at - distance) & 0xff] as number);
      data[at] = history[(position + at) & 0xff] = byte;
    }
    return data.length;
  };
}
