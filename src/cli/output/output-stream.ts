import { fstatSync, writeSync } from "node:fs";
import type { Environment } from "../../context/host.js";
import { systemCode } from "../../system/error.js";
import { inspect } from "../../system/files.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Text = string | { text: string; style: keyof typeof STYLES };

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are its subject, and \p{Cc} is slow to compile.
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Shows control characters as text, so that nothing from a package acts on the terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** stdout or stderr. */
export class OutputStream {
  readonly interactive: boolean;
  private readonly coloured: boolean;

  constructor(
    private readonly descriptor: 1 | 2,
    env: Environment,
  ) {
    this.interactive = isTerminal(descriptor) && env.TERM !== "dumb";
    this.coloured =
      !env.NO_COLOR && (this.interactive || (Boolean(env.FORCE_COLOR) && env.FORCE_COLOR !== "0"));
  }

  render(parts: readonly Text[]): string {
    const paint = (part: Text): string => {
      if (typeof part === "string") return printable(part);
      return this.coloured && part.text
        ? `\x1b[${STYLES[part.style]}m${printable(part.text)}\x1b[0m`
        : printable(part.text);
    };
    return parts.map(paint).join("");
  }

  write(text: string): void {
    // A Windows console needs Node's stream for anything but ASCII. Elsewhere that stream only slows the start.
    if (this.interactive) return void (this.descriptor === 1 ? process.stdout : process.stderr).write(text);
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length; ) {
      try {
        done += writeSync(this.descriptor, bytes, done);
      } catch (error) {
        // The reader left, as `head` does. The command must still finish its work.
        if (systemCode(error) === "EPIPE") return;
        if (systemCode(error) !== "EAGAIN") throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      }
    }
  }
}

/** Asks Node's stream, which is slow to load, only when the descriptor is a device other than /dev/null. */
function isTerminal(descriptor: 1 | 2): boolean {
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isCharacterDevice() || (stats.rdev > 0 && stats.rdev === inspect("/dev/null")?.rdev))
      return false;
    return (descriptor === 1 ? process.stdout : process.stderr).isTTY === true;
  } catch {
    return false;
  }
}
