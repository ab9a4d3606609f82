import type { ClydeEvent } from "../../context/events.js";
import type { Environment } from "../../context/host.js";
import type { ClydeError } from "../../system/error.js";
import { formatSize } from "./format.js";
import { OutputStream, printable, type Text } from "./output-stream.js";
import { ProgressBars } from "./progress-bars.js";
import { layOutTable } from "./table.js";

export type { Text };
export type Verbosity = "quiet" | "normal" | "verbose";

/** All output goes through here: results to stdout, the rest to stderr. */
export class Terminal {
  private readonly out: OutputStream;
  private readonly err: OutputStream;
  private bars: ProgressBars | undefined;
  private readonly downloading = new Set<string>();

  constructor(
    env: Environment,
    public verbosity: Verbosity = "normal",
  ) {
    this.out = new OutputStream(1, env);
    this.err = new OutputStream(2, env);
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
    // What is piped keeps one line to a row, for scripts.
    const width = (this.out.interactive && process.stdout.columns) || Number.POSITIVE_INFINITY;
    this.printLines(layOutTable(header, rows, width));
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

  private write(stream: OutputStream, text: string): void {
    this.bars?.erase();
    stream.write(`${text}\n`);
  }
}
