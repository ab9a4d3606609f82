import { readFileSync, statSync } from "node:fs";
import { ClydeError } from "./error.js";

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
  return text.replace(/^\ufeff+/, "").replace(/\r*\n|\r/g, "\n");
}
