import { isMap, isPair, isSeq, type Pair, type ParsedNode, type YAMLMap, type YAMLSeq } from "yaml";

export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;
export type Entry = Pair<ParsedNode, ParsedNode | null>;
export type Item = Entry | ParsedNode;

export const keyOf = ({ key }: Entry): string => String(key);

export function startOf(item: Item): number {
  return (isPair(item) ? (item as Entry).key : (item as ParsedNode)).range[0];
}

/** Where things are in a YAML text. */
export class TextLayout {
  /** The file's own indentation. */
  readonly step: string;

  constructor(
    private readonly text: string,
    root: ParsedNode | null,
  ) {
    const nested = isMap(root) && root.items.find(({ value }) => isMap(value) && !value.flow);
    const indentOf = (item: Item): string => this.indentAt(startOf(item));
    this.step = nested ? indentOf(nested.value as Item).slice(indentOf(nested).length) : "  ";
  }

  /** Where an item's own text ends. The parser's end may take in later comments and blank lines. */
  endOf(item: Item): number {
    if (isPair(item)) {
      const { key, value } = item as Entry;
      // An empty value stands for a colon after the key.
      return value && value.range[0] < value.range[1] ? this.endOf(value) : key.range[1] + (value ? 1 : 0);
    }
    const last = (isMap(item) || isSeq(item)) && !item.flow ? (item.items as Item[]).at(-1) : undefined;
    return last ? this.endOf(last) : this.text.slice(0, (item as ParsedNode).range[1]).trimEnd().length;
  }

  /** The end of an item's last line, counting the comments indented under it. */
  below(item: Item): number {
    const end = this.lineEnd(this.endOf(item));
    const comments = new RegExp(`^(\n+${this.indentAt(startOf(item))} +#.*)*`).exec(this.text.slice(end));
    return end + (comments?.[0].length ?? 0);
  }

  /** The start of an item's first line, counting the comments right above it. */
  above(item: Item): number {
    let start = this.lineStart(startOf(item));
    while (start > 0 && /^ *#/.test(this.text.slice(this.lineStart(start - 1), start)))
      start = this.lineStart(start - 1);
    return start;
  }

  /** With the spaces that follow it. */
  commaAfter(item: Item): { start: number; end: number } | undefined {
    const end = this.endOf(item);
    const [match, gap = ""] = /^((?:\s|#.*\n)*),[ \t]*/.exec(this.text.slice(end)) ?? [];
    return match ? { start: end + gap.length, end: end + match.length } : undefined;
  }

  /** Whether only a comment shares these lines. */
  standsAlone(start: number, end: number): boolean {
    const before = this.text.slice(this.lineStart(start), start);
    return before.trim() === "" && /^\s*(#.*)?$/.test(this.text.slice(end, this.lineEnd(end)));
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset)))?.[0] ?? "";
  }

  lineStart(offset: number): number {
    return this.text.slice(0, offset).lastIndexOf("\n") + 1;
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }
}
