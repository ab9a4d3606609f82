import { cannotUnpack, corrupt } from "../../failures.js";
import type { ByteInput } from "../byte-input.js";
import { LzmaDecoder } from "./lzma.js";

const MAX_CHUNK_SIZE = 2 << 20;
/** Stands for 1 GiB; `xz -9` uses 64 MiB. */
const MAX_DICTIONARY_CODE = 36;

/** A chunk's first byte. Among the compressed ones, each also does what those before it do. */
const CONTROL = {
  end: 0,
  storedAfterReset: 1,
  stored: 2,
  compressed: 0x80,
  resetState: 0xa0,
  newProperties: 0xc0,
  resetDictionary: 0xe0,
};

/** Decodes the LZMA2 data of one block after another, in the same memory. */
export class Lzma2Decoder {
  private readonly lzma = new LzmaDecoder();
  private window: Buffer = Buffer.alloc(0);

  *decode(input: ByteInput, dictionaryCode: number): Generator<Buffer> {
    const dictionarySize = this.reserve(dictionaryCode);
    const { lzma, window } = this;
    let at: number | undefined;
    let configured = false;
    for (let control = input.byte(); control !== CONTROL.end; control = input.byte()) {
      if (control === CONTROL.storedAfterReset || control >= CONTROL.resetDictionary)
        [at, configured] = [0, false];
      if (at === undefined || (control > CONTROL.stored && control < CONTROL.compressed)) throw corrupt("xz");
      if (at + MAX_CHUNK_SIZE > window.length) {
        // The low four bits of a position are part of the coding, so the window slides by a multiple of 16.
        at = window.copy(window, 0, (at - dictionarySize) & ~15, at);
      }
      let end: number = at + input.bytes(2).readUInt16BE() + 1;
      if (control < CONTROL.compressed) input.bytes(end - at).copy(window, at);
      else {
        end += (control & 0x1f) << 16;
        const compressedSize = input.bytes(2).readUInt16BE() + 1;
        if (control >= CONTROL.newProperties) lzma.configure(input.byte());
        else if (!configured) throw corrupt("xz");
        configured = true;
        if (control >= CONTROL.resetState) lzma.reset();
        lzma.decode(input.bytes(compressedSize), window, at, end);
      }
      yield Buffer.from(window.subarray(at, end));
      at = end;
    }
  }

  /** The window is flat, not a ring, which spares each match a test. Spare room makes it slide seldom. */
  private reserve(code: number): number {
    if (code > MAX_DICTIONARY_CODE) throw cannotUnpack("the asset is xz data with a dictionary above 1 GiB");
    const dictionarySize = (2 | (code & 1)) << ((code >> 1) + 11);
    const size = dictionarySize + dictionarySize / 4 + 2 * MAX_CHUNK_SIZE;
    if (this.window.length < size) this.window = Buffer.allocUnsafe(size);
    return dictionarySize;
  }
}
