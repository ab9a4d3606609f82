import { ZSTDDecoder } from "zstddec/stream";
import { cannotUnpack, corrupt, truncated } from "../failures.js";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";
import { ByteInput } from "./byte-input.js";

/** The reference decoder, compiled to WebAssembly. Its pointers are offsets into `memory`. */
interface Library {
  memory: { buffer: ArrayBuffer };
  malloc(size: number): number;
  free(pointer: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Gives 0 at the end of a frame, and a negative number for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const WINDOW_TOO_LARGE = -16;
const INPUT_SIZE = 128 << 10;
/** A ZSTD_inBuffer or ZSTD_outBuffer is a pointer, a size and a position, of four bytes each. */
const BUFFER_FIELDS = 3;

let loading: Promise<Library> | undefined;

/** zstddec's own loop ignores error codes and never ends on corrupt data, so only its library is taken. */
function loadLibrary(): Promise<Library> {
  return new Promise((resolve, reject) => {
    const decoder = new ZSTDDecoder();
    const adopt = decoder._init;
    decoder._init = (source) => {
      adopt(source);
      resolve(source.instance.exports as unknown as Library);
    };
    decoder.init().catch(reject);
  });
}

export async function* decodeZstd(data: FileRange): AsyncGenerator<Buffer> {
  loading ??= loadLibrary();
  const decoder = new FrameDecoder(await loading);
  const input = new ByteInput(data, "zstd");
  try {
    while (input.remaining > 0) {
      for (let pending = input.bytes(Math.min(INPUT_SIZE, input.remaining)); pending.length > 0; ) {
        if (decoder.betweenFrames && pending[0] === 0) {
          const next = pending.findIndex((byte) => byte !== 0);
          pending = pending.subarray(next < 0 ? pending.length : next);
        } else {
          const { used, output } = decoder.step(pending);
          pending = pending.subarray(used);
          yield output;
        }
      }
    }
    // The library holds back a frame's last byte of input until all its output is taken.
    if (!decoder.betweenFrames) throw truncated("zstd");
  } finally {
    decoder.free();
  }
}

class FrameDecoder {
  betweenFrames = true;
  private readonly context: number;
  private readonly block: number;

  constructor(private readonly library: Library) {
    this.context = library.ZSTD_createDCtx();
    this.block = library.malloc(INPUT_SIZE + CHUNK_SIZE + 2 * 4 * BUFFER_FIELDS);
  }

  step(data: Buffer): { used: number; output: Buffer } {
    const { library, block: input } = this;
    const output = input + INPUT_SIZE;
    const structs = output + CHUNK_SIZE;
    // Views are made anew each time, since the memory moves when it grows.
    const fields = (): Uint32Array => new Uint32Array(library.memory.buffer, structs, 2 * BUFFER_FIELDS);
    new Uint8Array(library.memory.buffer).set(data, input);
    fields().set([input, data.length, 0, output, CHUNK_SIZE, 0]);
    const result = library.ZSTD_decompressStream(this.context, structs + 4 * BUFFER_FIELDS, structs);
    if (result === WINDOW_TOO_LARGE) throw cannotUnpack("the asset is zstd data with a window above 128 MiB");
    const [, , used = 0, , , written = 0] = fields();
    if (result < 0 || used + written === 0) throw corrupt("zstd");
    this.betweenFrames = result === 0;
    return { used, output: Buffer.from(new Uint8Array(library.memory.buffer, output, written)) };
  }

  free(): void {
    this.library.ZSTD_freeDCtx(this.context);
    this.library.free(this.block);
  }
}
