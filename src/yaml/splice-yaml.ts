import { isMap, isNode, isScalar, isSeq, type Pair, type ParsedNode, type YAMLMap } from "yaml";
import {
  isMapping,
  renderBlock,
  renderFlow,
  renderFlowEntries,
  renderScalar,
  type YamlMapping,
  type YamlValue,
} from "./render-yaml.js";
import type { Splice } from "./source-text.js";
import type { YamlDocument } from "./yaml-document.js";

// Printing a parsed document would restyle all of it, so edits are cut into the text at the parser's offsets.

type Entry = Pair<ParsedNode, ParsedNode | null>;

/** Sorts the keys of the mapping at a path, which decides where a new key goes. */
export type KeyOrder = (path: readonly string[]) => (a: string, b: string) => number;

/** The smallest change to the text that gives `path` this value, making the mappings on the way. */
export function spliceToSet(
  yaml: YamlDocument,
  text: string,
  path: readonly string[],
  value: YamlValue,
  order: KeyOrder,
): Splice {
  let map = yaml.document.contents as YAMLMap.Parsed;
  const layout = new TextLayout(text, map);
  for (const [depth, key] of path.entries()) {
    const rest = path.slice(depth + 1).reduceRight<YamlValue>((inner, name) => ({ [name]: inner }), value);
    const entry = map.items.find((item) => keyOf(item) === key);
    if (!entry) return layout.insert(map, key, rest, order(path.slice(0, depth)));
    const node = entry.value;
    if (isMapping(rest) && isEmpty(node)) return layout.fill(map, entry, rest);
    if (isMapping(rest) && isMap(node)) map = node;
    else if (typeof rest === "string" && isScalar(node)) {
      const written = renderScalar(rest, node, map.flow === true);
      const gap = text[node.range[0] - 1] === ":" ? " " : "";
      return { start: node.range[0], end: layout.endOf(node), text: gap + written };
    } else break;
  }
  throw yaml.errorAt(path, "is shared through a YAML alias", "write that part out in full, then try again");
}

function keyOf({ key }: Entry): string {
  return isScalar(key) ? String(key.value) : "";
}

function isEmpty(node: ParsedNode | null): boolean {
  return node === null || (isScalar(node) && !node.value) || (isMap(node) && node.items.length === 0);
}

class TextLayout {
  /** The file's own indentation. */
  private readonly step: number;

  constructor(
    private readonly text: string,
    root: YAMLMap.Parsed,
  ) {
    const nested = root.items.map(({ value }) => value).find((node) => isMap(node) && !node.flow);
    this.step = isMap(nested) ? this.columnOf(nested.items[0]) - this.columnOf(root.items[0]) : 2;
  }

  /** Follows the direction in which the keys run, oldest or newest first. */
  insert(map: YAMLMap.Parsed, key: string, value: YamlValue, compare: ReturnType<KeyOrder>): Splice {
    const [first, last] = [map.items[0], map.items.at(-1)] as [Entry, Entry];
    const direction = compare(keyOf(first), keyOf(last)) > 0 ? -1 : 1;
    const previous = map.items.findLast((item) => direction * compare(keyOf(item), key) <= 0);
    if (map.flow) {
      const written = renderFlowEntries({ [key]: value });
      return previous
        ? at(this.endOfEntry(previous), `, ${written}`)
        : at(first.key.range[0], `${written}, `);
    }
    const block = renderBlock({ [key]: value }, this.columnOf(first), this.step);
    return previous ? at(this.below(previous), `\n${block}`) : at(this.above(first), `${block}\n`);
  }

  /** Gives a value to a key that has none, or has `null` or `{}`. A comment after it stays on its line. */
  fill(map: YAMLMap.Parsed, entry: Entry, value: YamlMapping): Splice {
    const [start, end] = [entry.key.range[1], this.endOfEntry(entry)];
    if (map.flow) return { start, end, text: `: ${renderFlow(value)}` };
    const block = renderBlock(value, this.columnOf(entry) + this.step, this.step);
    const lineEnd = this.lineEnd(end);
    const comments = this.text.slice(start, lineEnd).match(/\s+#.*/g) ?? [];
    return { start, end: lineEnd, text: `:${comments.join("")}\n${block}` };
  }

  /** Where the content ends. The parser's own end may take in later comments and blank lines. */
  endOf(node: ParsedNode): number {
    const last: unknown = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
    if (last) return isNode(last) ? this.endOf(last as ParsedNode) : this.endOfEntry(last as Entry);
    const [start, end] = node.range;
    return start + this.text.slice(start, end).trimEnd().length;
  }

  private endOfEntry({ key, value }: Entry): number {
    const end = value ? this.endOf(value) : key.range[1];
    return this.text.slice(0, end).trimEnd().length;
  }

  /** The end of an entry's last line, counting the comments indented under it. */
  private below(entry: Entry): number {
    const end = this.lineEnd(this.endOfEntry(entry));
    const comments = new RegExp(`^(\n+ {${this.columnOf(entry) + 1},}#.*)*`).exec(this.text.slice(end));
    return end + (comments?.[0].length ?? 0);
  }

  /** The start of an entry's first line, counting the comments right above it. */
  private above({ key }: Entry): number {
    let start = this.lineStart(key.range[0]);
    while (start > 0 && /^ *#/.test(this.text.slice(this.lineStart(start - 1), start)))
      start = this.lineStart(start - 1);
    return start;
  }

  private columnOf(entry: Pair | undefined): number {
    const line = this.text.slice(this.lineStart((entry as Entry).key.range[0]));
    return line.search(/[^ ]/);
  }

  private lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  private lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }
}

function at(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}
