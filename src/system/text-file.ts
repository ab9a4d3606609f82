import { readFileSync, statSync } from "node:fs";
import { ClydeError } from "./error.js";

const [LF, CR] = [0x0a, 0x0d];

/** Reads a file that a person wrote. Every such file goes through here or `decodeText`. */
export function readTextFile(path: string, maxBytes: number): string {
  return decodeText(readBounded(path, maxBytes), path);
}

export function readBounded(path: string, maxBytes: number): Buffer {
  const { size } = statSync(path);
  if (size > maxBytes) {
    throw new ClydeError("limit", `${path} has ${size} bytes, over the limit of ${maxBytes}`, {
      hint: "if you trust the file, raise CLYDE_MAX_YAML_SIZE",
    });
  }
  return readFileSync(path);
}

/** UTF-8 or UTF-16, with or without a byte-order mark; line endings become "\n". */
export function decodeText(bytes: Uint8Array, label: string): string {
  const encoding = encodingOf(bytes);
  try {
    return normalise(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (cause) {
    const lossy = normalise(new TextDecoder(encoding).decode(bytes));
    const line = lossy.slice(0, lossy.indexOf("\ufffd")).split("\n").length;
    throw new ClydeError(
      "invalid-file",
      `${label}:${line}: the text is not valid ${encoding.toUpperCase()}`,
      {
        hint: "save the file as UTF-8",
        cause,
      },
    );
  }
}

export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

function normalise(text: string): string {
  const unmarked = text.replace(/^\ufeff+/, "");
  if (!unmarked.includes("\r")) return unmarked;
  // In place and from the end, since a replacement by pattern holds dozens of bytes for every line.
  const bytes = Buffer.from(unmarked);
  let start = bytes.length;
  for (let at = start - 1, endsLine = false; at >= 0; at--) {
    const byte = bytes[at] as number;
    if (byte !== CR) endsLine = byte === LF;
    else if (endsLine) continue;
    bytes[--start] = byte === CR ? LF : byte;
  }
  return bytes.toString("utf8", start);
}
