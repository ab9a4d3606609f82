import { fstatSync, writeSync } from "node:fs";
import type { ClydeEvent } from "../context/events.js";
import type { Environment } from "../context/host.js";
import { type ClydeError, systemCode } from "../system/error.js";
import { formatSize } from "./format.js";
import { ProgressBars } from "./progress-bars.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Text = string | { text: string; style: keyof typeof STYLES };
export type Verbosity = "quiet" | "normal" | "verbose";

const UNSAFE = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Shows control characters as text, so that nothing from a package acts on the terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

class Stream {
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

function isTerminal(descriptor: 1 | 2): boolean {
  try {
    return (
      fstatSync(descriptor).isCharacterDevice() &&
      (descriptor === 1 ? process.stdout : process.stderr).isTTY === true
    );
  } catch {
    return false;
  }
}

/** All output goes through here: results to stdout, the rest to stderr. */
export class Terminal {
  private readonly out: Stream;
  private readonly err: Stream;
  private bars: ProgressBars | undefined;
  private readonly downloading = new Set<string>();

  constructor(
    env: Environment,
    public verbosity: Verbosity = "normal",
  ) {
    this.out = new Stream(1, env);
    this.err = new Stream(2, env);
  }

  get interactive(): boolean {
    return this.out.interactive && this.err.interactive;
  }

  /** A line of the result. */
  print(...parts: Text[]): void {
    this.write(this.out, this.out.render(parts));
  }

  /** Many lines of the result, in one write. */
  printLines(lines: readonly (readonly Text[])[]): void {
    if (lines.length > 0) this.write(this.out, lines.map((parts) => this.out.render(parts)).join("\n"));
  }

  /** A line that tells what was done, which --quiet drops. */
  announce(...parts: Text[]): void {
    if (this.verbosity !== "quiet") this.print(...parts);
  }

  /** Text for another program to read, such as a script, exactly as given. */
  printVerbatim(text: string): void {
    this.bars?.erase();
    this.out.write(text);
  }

  json(value: unknown): void {
    this.write(this.out, printable(JSON.stringify(value, null, 2)));
  }

  table(header: readonly string[], rows: readonly (readonly Text[])[]): void {
    const all = [header.map((text): Text => ({ text, style: "bold" })), ...rows];
    const widthOf = (cell: Text | undefined = ""): number =>
      (typeof cell === "string" ? cell : cell.text).length;
    const widths = header.map((_, column) =>
      all.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
    );
    const padded = (row: readonly Text[]): Text[] => {
      const last = row.findLastIndex((cell) => widthOf(cell) > 0);
      return row
        .slice(0, last + 1)
        .flatMap((cell, column) =>
          column === last ? [cell] : [cell, " ".repeat((widths[column] ?? 0) - widthOf(cell) + 2)],
        );
    };
    this.printLines(all.map(padded));
  }

  /** A line for the person, not part of the result. */
  note(...parts: Text[]): void {
    if (this.verbosity !== "quiet") this.write(this.err, this.err.render(parts));
  }

  error({ message, hint, cause }: ClydeError): void {
    this.write(
      this.err,
      this.err.render([
        { text: "error:", style: "red" },
        ` ${message}\n`,
        { text: "hint:", style: "cyan" },
        ` ${hint}`,
      ]),
    );
    if (this.verbosity === "verbose" && cause instanceof Error) {
      const internal = !("code" in cause);
      this.note({ text: `cause: ${(internal && cause.stack) || cause.message}`, style: "dim" });
    }
  }

  show(event: ClydeEvent): void {
    if (event.type === "warning") {
      this.write(this.err, this.err.render([{ text: "warning:", style: "yellow" }, ` ${event.message}`]));
    } else if (event.type === "download-progress") {
      this.showProgress(event.label, event.received, event.total);
    } else if (event.type === "download-end") {
      this.bars?.remove(printable(event.label));
      this.downloading.delete(event.label);
      if (event.succeeded)
        this.note({ text: `Downloaded ${event.label} (${formatSize(event.received)})`, style: "dim" });
    } else if (event.type === "notice") this.note(event.message);
    else if (this.verbosity === "verbose") this.note({ text: event.message, style: "dim" });
  }

  close(): void {
    this.bars?.close();
  }

  private showProgress(label: string, received: number, total: number | undefined): void {
    if (this.verbosity === "quiet") return;
    if (this.err.interactive) {
      this.bars ??= new ProgressBars(process.stderr);
      this.bars.update(printable(label), received, total);
    } else if (!this.downloading.has(label)) {
      this.downloading.add(label);
      this.note(`Downloading ${label}`);
    }
  }

  private write(stream: Stream, text: string): void {
    this.bars?.erase();
    stream.write(`${text}\n`);
  }
}
