import { noise } from "../../support/archives.js";

const EDGES = [0, 1, 0x0a, 0x20, 0x2f, 0x30, 0x31, 0x35, 0x37, 0x7f, 0x80, 0xfe, 0xff];

/** One to three edits, decided by the seed alone. Most fall near an end or a landmark, where the structure is. */
export function mutate(original, seed, landmarks = []) {
  const dice = noise(256, seed);
  let thrown = 0;
  const below = (limit) => dice.readUInt32LE(4 * thrown++) % Math.max(1, limit);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(2) * below(3); edits > 0; edits--) {
    const near = landmarks.length > 0 ? landmarks[below(landmarks.length)] + below(160) : below(bytes.length);
    const places = [below(bytes.length), below(64), bytes.length - 1 - below(128), near, near];
    const at = Math.max(0, Math.min(places[below(places.length)], bytes.length - 1));
    const [length, from] = [1 + below(8), below(bytes.length)];
    const spliced = (cut, added) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
    const byte = (value) => spliced(1, Buffer.of(value));
    const choices = [
      () => byte(bytes[at] ^ (1 << below(8))),
      () => byte(bytes[at] ^ (1 << below(8))),
      () => byte(bytes[at] + (below(2) ? 1 : -1)),
      () => byte(EDGES[below(EDGES.length)]),
      () => spliced(length, Buffer.alloc(length, EDGES[below(EDGES.length)])),
      () => spliced(length, bytes.subarray(from, from + length)),
      () => spliced(length, Buffer.alloc(0)),
      () => spliced(0, bytes.subarray(from, from + length)),
      () => bytes.subarray(0, at),
    ];
    bytes = choices[below(choices.length)]();
  }
  return bytes;
}
