import { availableParallelism } from "node:os";
import { isMainThread } from "node:worker_threads";
import { constants, type Gunzip, type InflateRaw } from "node:zlib";
import { CHUNK_SIZE, type FileRange } from "../file-range.js";

// A zlib stream allocates every chunk anew, and the page faults and garbage collection cost a fifth of an
// install. So we drive the engine under the stream, with buffers of our own. That engine is not a public API:
// it is used only on the versions of Node that the tests cover.
const NEWEST_TESTED_NODE = 26;

export const CAN_DRIVE_ENGINE: boolean = Number.parseInt(process.versions.node, 10) <= NEWEST_TESTED_NODE;

/** Where staging threads already fill the cores, handing each chunk to yet another thread only costs time. */
const IN_PLACE = !isMainThread && availableParallelism() <= 4;

type Write = (
  flush: number,
  input: Buffer,
  at: number,
  length: number,
  output: Buffer,
  outputAt: number,
  room: number,
) => void;

interface Internals {
  _handle: {
    write: Write;
    writeSync: Write;
    close(): void;
    cb(): void;
    onerror(message: string, errno: number, code: string): void;
  };
  /** After a write: the room left in the output, and the input not consumed. */
  _writeState: [number, number];
}

/**
 * Decodes one chunk ahead of the reader, and returns how much of `data` it consumed.
 * A chunk is overwritten once the next is asked for.
 */
export async function* driveEngine(
  data: FileRange,
  stream: Gunzip | InflateRaw,
): AsyncGenerator<Buffer, number> {
  const { _handle: engine, _writeState: state } = stream as unknown as Internals;
  // For a destroyed stream, Node's own completion handler does nothing but call `cb`.
  stream.destroyed = true;
  const buffer = Buffer.allocUnsafeSlow(Math.min(CHUNK_SIZE, data.size + 1));
  const outputs = [0, 1].map(() => Buffer.allocUnsafeSlow(CHUNK_SIZE));
  let [input, read, ended] = [buffer.subarray(0, 0) as Buffer, 0, false];

  const decodeNext = (): Promise<Buffer | Error> =>
    new Promise((resolve) => {
      if (input.length === 0) {
        input = data.readInto(buffer, read);
        read += input.length;
      }
      const output = outputs.reverse()[0] as Buffer;
      const isLast = read === data.size;
      engine.onerror = (message, _, code) => resolve(Object.assign(new Error(message), { code }));
      engine.cb = () => {
        const [room, unconsumed] = state;
        input = input.subarray(input.length - unconsumed);
        ended = room > 0 && (isLast || unconsumed > 0);
        resolve(output.subarray(0, output.length - room));
      };
      const flush = isLast ? constants.Z_FINISH : constants.Z_NO_FLUSH;
      engine[IN_PLACE ? "writeSync" : "write"](flush, input, 0, input.length, output, 0, output.length);
      if (IN_PLACE) engine.cb();
    });
  const startNext = (): Promise<Buffer | Error> => decodeNext().catch((error: Error) => error);

  let pending: Promise<Buffer | Error> | undefined = startNext();
  try {
    while (pending) {
      const chunk = await pending;
      if (chunk instanceof Error) throw chunk;
      pending = ended ? undefined : startNext();
      if (chunk.length > 0) yield chunk;
    }
    return read - input.length;
  } finally {
    // The engine does not keep our buffers alive while it writes to them.
    await pending;
    engine.close();
  }
}
