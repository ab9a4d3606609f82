/** The headers of a dynamically linked ELF program: one segment of code, then the one that names the loader. */
export function programAskingFor(loader, { bits = 64, littleEndian = true } = {}) {
  const wide = bits === 64;
  const [headerSize, entrySize] = wide ? [64, 56] : [52, 32];
  const [entry, text] = [headerSize + entrySize, headerSize + 2 * entrySize];
  const bytes = Buffer.concat([Buffer.alloc(text), Buffer.from(`${loader}\0`)]);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const setWord = (offset, value) =>
    wide
      ? view.setBigUint64(offset, BigInt(value), littleEndian)
      : view.setUint32(offset, value, littleEndian);
  bytes.set([0x7f, 0x45, 0x4c, 0x46, wide ? 2 : 1, littleEndian ? 1 : 2, 1]);
  setWord(wide ? 32 : 28, headerSize);
  view.setUint16(wide ? 54 : 42, entrySize, littleEndian);
  view.setUint16(wide ? 56 : 44, 2, littleEndian);
  view.setUint32(headerSize, 1, littleEndian);
  view.setUint32(entry, 3, littleEndian);
  setWord(entry + (wide ? 8 : 4), text);
  setWord(entry + (wide ? 32 : 16), loader.length + 1);
  return bytes;
}
