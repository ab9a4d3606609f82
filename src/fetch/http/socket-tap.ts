import type { Socket } from "node:net";

// Node's HTTP client allocates every 64 KiB of a body twice, and collecting that garbage takes longer than
// hashing and writing it. Our sockets read into one buffer instead, and a large body is taken straight from there.

type Tap = (chunk: Buffer) => void;

const taps = new WeakMap<Socket, Tap>();
const buffer = Buffer.allocUnsafeSlow(1 << 20);

/** The `onread` option of every socket that may be tapped. Until it is, its bytes go to the HTTP parser. */
export const onread = {
  buffer,
  callback(this: Socket, length: number): boolean {
    const tap = taps.get(this);
    if (tap) tap(buffer.subarray(0, length));
    else this.emit("data", Buffer.from(buffer.subarray(0, length)));
    return true;
  },
};

/** From now on `tap` gets the socket's bytes, each chunk valid only during the call. The socket cannot be reused. */
export function tapSocket(socket: Socket, tap: Tap): void {
  taps.set(socket, tap);
  socket.resume();
}
