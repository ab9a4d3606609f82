// To compress machine code better, xz can turn the relative addresses of calls into absolute ones. These undo it.

/** Restores `data` in place, which starts at `position` in the block. Gives how many bytes are final. */
export type Filter = (data: Buffer, position: number) => number;

/** Each makes a filter for one block, by the filter's ID. */
export const BRANCH_FILTERS: Readonly<Record<number, () => Filter>> = {
  4: x86,
  5: () => wordFilter("BE", powerPc),
  6: () => itanium,
  7: () => wordFilter("LE", arm),
  8: () => armThumb,
  9: () => wordFilter("BE", sparc),
  10: () => wordFilter("LE", arm64),
};

function wordFilter(order: "LE" | "BE", restore: (word: number, address: number) => number): Filter {
  return (data, position) => {
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const little = order === "LE";
    let at = 0;
    for (; at + 4 <= data.length; at += 4)
      view.setInt32(at, restore(view.getInt32(at, little), position + at), little);
    return at;
  };
}

function powerPc(word: number, address: number): number {
  return (word & 0xfc000003) === 0x48000001 ? 0x48000001 | ((word - address) & 0x03fffffc) : word;
}

function arm(word: number, address: number): number {
  return word >>> 24 === 0xeb ? 0xeb000000 | ((word - ((address + 8) >>> 2)) & 0xffffff) : word;
}

function sparc(word: number, address: number): number {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  const offset = ((word - (address >>> 2)) << 9) >> 9;
  return 0x40000000 | (offset & 0x3fffffff);
}

function arm64(word: number, address: number): number {
  if (word >>> 26 === 0x25) return 0x94000000 | ((word - (address >>> 2)) & 0x03ffffff);
  if (((word >>> 24) & 0x9f) !== 0x90) return word;
  // ADRP, which is converted only for pages within 512 MiB.
  const page = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  if ((page + 0x20000) & 0x1c0000) return word;
  const offset = ((page - (address >>> 12)) << 14) >> 14;
  return (word & 0x9000001f) | ((offset & 3) << 29) | ((offset & 0x1ffffc) << 3);
}

function armThumb(data: Buffer, position: number): number {
  let at = 0;
  for (; at + 4 <= data.length; at += 2) {
    const [first, second] = [data.readUInt16LE(at), data.readUInt16LE(at + 2)];
    if (first >> 11 !== 0x1e || second >> 11 !== 0x1f) continue;
    const offset = (((first & 0x7ff) << 11) | (second & 0x7ff)) - ((position + at + 4) >>> 1);
    data.writeUInt16LE(0xf000 | ((offset >> 11) & 0x7ff), at);
    data.writeUInt16LE(0xf800 | (offset & 0x7ff), at + 2);
    at += 2;
  }
  return at;
}

/** For each bundle template from 16 on, a bit for each of its three slots that can hold a branch. */
const ITANIUM_BRANCH_SLOTS = [4, 4, 6, 6, 0, 0, 7, 7, 4, 4, 0, 0, 4, 4, 0, 0];

function itanium(data: Buffer, position: number): number {
  let at = 0;
  for (; at + 16 <= data.length; at += 16) {
    const slots = ITANIUM_BRANCH_SLOTS[(data.readUInt8(at) & 0x1f) - 16] ?? 0;
    for (let slot = 0; slot < 3; slot++) {
      if (!(slots & (1 << slot))) continue;
      const [byte, shift] = [at + ((5 + 41 * slot) >> 3), BigInt((5 + 41 * slot) & 7)];
      const bits = BigInt(data.readUIntLE(byte, 6));
      const instruction = bits >> shift;
      if (((instruction >> 37n) & 15n) !== 5n || ((instruction >> 9n) & 7n) !== 0n) continue;
      const target = ((instruction >> 13n) & 0xfffffn) | (((instruction >> 36n) & 1n) << 20n);
      const changed = target ^ (target - BigInt((position + at) >>> 4));
      const flips = ((changed & 0xfffffn) << 13n) | (((changed >> 20n) & 1n) << 36n);
      data.writeUIntLE(Number(bits ^ (flips << shift)), byte, 6);
    }
  }
  return at;
}

/** A near address has 0x00 or 0xff for its top byte. */
const isNear = (byte: number): boolean => ((byte + 1) & 0xfe) === 0;

/** x86 instructions have no fixed length, so what looks like a call may lie inside the operand of another. */
function x86(): Filter {
  /** A bit for each of the last three bytes that looked like a call but was left alone. */
  let skipped = 0;
  let lastCall = -4;
  return (data, position) => {
    let at = 0;
    for (; at + 5 <= data.length; at++) {
      if (((data[at] as number) & 0xfe) !== 0xe8) continue;
      const gap = position + at - lastCall;
      lastCall = position + at;
      skipped = gap > 3 ? 0 : (skipped << (gap - 1)) & 7;
      const overlap = 32 - Math.clz32(skipped);
      const isDoubtful =
        skipped !== 0 && ((skipped & (skipped - 1)) !== 0 || isNear(data[at + 4 - overlap] as number));
      if (isDoubtful || !isNear(data[at + 4] as number)) {
        skipped = (skipped << 1) | 1;
        continue;
      }
      const next = position + at + 5;
      let offset = (data.readInt32LE(at + 1) - next) | 0;
      if (skipped !== 0 && isNear((offset >>> (24 - 8 * overlap)) & 0xff)) {
        offset = ((offset ^ (-1 >>> (8 * overlap))) - next) | 0;
      }
      data.writeInt32LE((offset << 7) >> 7, at + 1);
      at += 4;
    }
    return at;
  };
}
