import { entryFault } from "./fault.js";

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|\.?[A-Za-z_][\w.]*|\d+|[=!]=|&&|\|\||\S/g;
const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  "\\": "\\",
  '"': '"',
  "'": "'",
};

/** The words of an expression or of a template's action, read from the front. */
export class Tokens {
  private readonly words: RegExpExecArray[];
  private position = 0;

  constructor(private readonly source: string) {
    this.words = [...source.matchAll(TOKEN)];
  }

  peek(ahead = 0): string | undefined {
    return this.words[this.position + ahead]?.[0];
  }

  /** Whether no space comes before the next word. */
  touchesPrevious(): boolean {
    return /\S/.test(this.source.charAt((this.words[this.position]?.index ?? 0) - 1));
  }

  take(): string {
    const word = this.words[this.position++]?.[0];
    if (word === undefined) throw entryFault("it ends too early");
    return word;
  }

  /** Takes the next word if it is one of these. */
  accept(...words: string[]): boolean {
    const fits = words.includes(this.peek() ?? "");
    if (fits) this.position++;
    return fits;
  }

  expect(word: string): void {
    if (!this.accept(word)) throw entryFault(`${word} is missing`);
  }

  expectEnd(): void {
    if (this.peek() !== undefined) throw entryFault(`${this.peek()} is out of place`);
  }
}

/** The value of a word that is a text, a number or a truth value. */
export function literalOf(word: string): string | number | boolean | undefined {
  if (word === "true" || word === "false") return word === "true";
  if (/^\d/.test(word)) return Number(word);
  if (word.length < 2 || !/^["'`]/.test(word)) return undefined;
  if (word.startsWith("`")) return word.slice(1, -1);
  return word.slice(1, -1).replace(/\\(.)/g, (sequence, letter: string) => {
    if (ESCAPES[letter] === undefined) throw entryFault(`${sequence} is no escape`);
    return ESCAPES[letter];
  });
}

export function asText(value: unknown): string {
  if (typeof value !== "string") throw entryFault("a text is needed where it has none");
  return value;
}

export function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw entryFault("a list is needed where it has none");
  return value;
}

export function withoutPrefix(text: string, prefix: string): string {
  return text.startsWith(prefix) ? text.slice(prefix.length) : text;
}

export function withoutSuffix(text: string, suffix: string): string {
  return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
}
