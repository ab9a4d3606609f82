import { existsSync } from "node:fs";
import { decodeText, encodingOf, readBounded } from "../system/text-file.js";

const LINE_ENDING = /\r*\n|\r/g;

/** A file's text, edited with "\n" and saved with the encoding, byte-order mark and line endings that it had. */
export class SourceText {
  private constructor(
    readonly text: string,
    /** How each line ends in the file, since one file can mix them. */
    private readonly endings: readonly string[],
    private readonly mark: string,
    private readonly encoding: ReturnType<typeof encodingOf>,
  ) {}

  static decode(bytes: Uint8Array, label: string): SourceText {
    const text = decodeText(bytes, label);
    const encoding = encodingOf(bytes);
    const raw = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
    return new SourceText(text, raw.match(LINE_ENDING) ?? [], /^\ufeff*/.exec(raw)?.[0] ?? "", encoding);
  }

  /** A file that is not there is an empty text. */
  static read(path: string, maxBytes: number): SourceText {
    return SourceText.decode(existsSync(path) ? readBounded(path, maxBytes) : Buffer.alloc(0), path);
  }

  spliced(start: number, end: number, text: string): SourceText {
    const linesIn = (part: string): number => part.split("\n").length - 1;
    const line = linesIn(this.text.slice(0, start));
    const added = Array<string>(linesIn(text)).fill(this.endings[line] ?? this.endings.at(-1) ?? "\n");
    const kept = this.endings.slice(line + linesIn(this.text.slice(start, end)));
    return new SourceText(
      this.text.slice(0, start) + text + this.text.slice(end),
      [...this.endings.slice(0, line), ...added, ...kept],
      this.mark,
      this.encoding,
    );
  }

  encode(): Buffer {
    let line = 0;
    const raw = this.mark + this.text.replace(/\n/g, () => this.endings[line++] as string);
    if (this.encoding === "utf-8") return Buffer.from(raw);
    const littleEndian = Buffer.from(raw, "utf16le");
    return this.encoding === "utf-16le" ? littleEndian : littleEndian.swap16();
  }
}
