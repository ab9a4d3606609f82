import { isAlias, isMap, isPair, isScalar, isSeq, type ParsedNode, type YAMLMap, type YAMLSeq } from "yaml";
import { isMapping, type YamlValue, YamlWriter } from "./render-yaml.js";
import type { SourceText } from "./source-text.js";
import { type Collection, type Entry, type Item, keyOf, startOf, TextLayout } from "./text-layout.js";
import { type KeyPath, YamlDocument } from "./yaml-document.js";

export interface EditorStyle {
  /** Sorts the keys of the mapping at a path, which decides where a new key goes. By default it goes last. */
  order?(path: KeyPath): (a: string, b: string) => number;
  /** Whether a text needs no quotes. By default, whenever every YAML reader would take it for text. */
  isPlain?(text: string): boolean;
}

/**
 * Edits YAML, and so JSON, by cutting into its text at the parser's offsets. Printing the parsed document again would
 * keep its comments, but not their alignment, its indentation or its quoting.
 */
export class YamlEditor {
  yaml!: YamlDocument;
  private layout!: TextLayout;
  private writer!: YamlWriter;

  constructor(
    public source: SourceText,
    private readonly file: string,
    private readonly maxAliases: number,
    private readonly style: EditorStyle = {},
  ) {
    this.splice(0, 0, source.text.trim() === "" && file.endsWith(".json") ? "{}\n" : "");
  }

  /** The keys of a mapping, the items of a list, or the text of a scalar. */
  read(path: KeyPath): { keys?: string[]; items?: string[]; text?: string } {
    const node = this.nodeAt(path);
    const textOf = (item: unknown): string => String(isAlias(item) ? item.resolve(this.yaml.document) : item);
    if (isMap(node)) return { keys: node.items.map(keyOf) };
    if (isSeq(node)) return { items: node.items.map((item) => textOf(item).trim()) };
    return isScalar(node) && node.value !== null ? { text: String(node.value) } : {};
  }

  /** Makes the mappings on the way. */
  set(path: KeyPath, value: YamlValue): void {
    const missing = path.findIndex((_, index) => !this.itemAt(path.slice(0, index + 1)));
    const known = missing < 0 ? path : path.slice(0, missing);
    const rest = path.slice(known.length).reduceRight<YamlValue>((inner, key) => ({ [key]: inner }), value);
    const node = this.nodeAt(known);
    const isEmpty = !node || (isScalar(node) ? !node.value : isMap(node) && node.items.length === 0);
    if (isEmpty && (known.length > 0 || !isMap(node))) this.fill(known, rest);
    else if (isMap(node) && missing >= 0) this.insertEntry(known, String(path[missing]), rest);
    else if (isScalar(node) && typeof rest === "string")
      this.splice(node.range[0], this.layout.endOf(node), this.writer.scalar(rest, this.isFlow(known), node));
    else {
      const hint = "write that part out in full, then try again";
      throw this.yaml.errorAt(known, "is shared through a YAML alias, which clyde cannot edit", hint);
    }
  }

  append(listPath: KeyPath, value: string): void {
    const list = this.nodeAt(listPath) as YAMLSeq.Parsed;
    const [last, item] = [list.items.at(-1), this.writer.scalar(value, list.flow === true)];
    if (!last) this.insert(list.range[0] + 1, item);
    else if (list.flow) this.insertInFlow(last, item);
    else this.insert(this.layout.below(last), `\n${this.layout.indentAt(list.range[0])}- ${item}`);
  }

  renameKey(path: KeyPath, key: string): void {
    const { range } = (this.itemAt(path) as Entry).key;
    this.splice(range[0], range[1], this.writer.scalar(key, this.isFlow(path)));
  }

  /** In flow style an item goes with the comma after it, or else the one before it. */
  remove(path: KeyPath): void {
    const { layout, source } = this;
    const [parent, item] = [this.nodeAt(path.slice(0, -1)) as Collection, this.itemAt(path) as Item];
    const ownComma = parent.flow ? layout.commaAfter(item) : undefined;
    const [start, end] = [startOf(item), ownComma?.end ?? layout.endOf(item)];
    const ownsLine = !parent.flow || layout.standsAlone(start, end);
    const [from, to] = ownsLine ? [layout.lineStart(start), layout.lineEnd(end) + 1] : [start, end];
    const previous = parent.flow && !ownComma ? (parent.items as Item[]).at(-2) : undefined;
    const comma = previous && layout.commaAfter(previous);
    const between = comma ? source.text.slice(comma.start + 1, from) : "";
    this.splice(comma?.start ?? from, to, ownsLine || between.trim() ? between : "");
  }

  /** Gives a value to an empty document, or to a key that has none, `null` or `{}`. A comment stays on its line. */
  private fill(path: KeyPath, value: YamlValue): void {
    const { layout, writer, source } = this;
    const entry = this.itemAt(path) as Entry | undefined;
    if (!entry) {
      this.insert(
        source.text.length,
        `${/[^\n]$/.test(source.text) ? "\n" : ""}${writer.block(value, "")}\n`,
      );
      return;
    }
    const [start, end] = [entry.key.range[1], layout.endOf(entry)];
    if (this.isFlow(path) || !isMapping(value)) this.splice(start, end, `: ${writer.flow(value)}`);
    else {
      const comments = source.text.slice(start, layout.lineEnd(end)).match(/\s+#.*/g) ?? [];
      const block = writer.block(value, layout.indentAt(startOf(entry)) + layout.step);
      this.splice(start, layout.lineEnd(end), `:${comments.join("")}\n${block}`);
    }
  }

  /** Follows the direction in which the keys run, oldest or newest first. */
  private insertEntry(path: KeyPath, key: string, entry: YamlValue): void {
    const { layout, writer } = this;
    const { items, flow, range } = this.nodeAt(path) as YAMLMap.Parsed;
    const [first, last] = [items[0], items.at(-1)];
    const compare = this.style.order?.(path) ?? (() => 0);
    const direction = first && last && compare(keyOf(first), keyOf(last)) > 0 ? -1 : 1;
    const previous = items.findLast((item) => direction * compare(keyOf(item), key) <= 0);
    const text = flow ? writer.flow(entry).slice(1, -1) : writer.block(entry, layout.indentAt(range[0]));
    if (!first) this.insert(range[0] + 1, text);
    else if (flow && previous) this.insertInFlow(previous, text);
    else if (flow) this.insert(startOf(first), `${text}, `);
    else if (previous) this.insert(layout.below(previous), `\n${text}`);
    else this.insert(layout.above(first), `${text}\n`);
  }

  /** On a line of its own if the item before it ends one, with a trailing comma if that has one. */
  private insertInFlow(previous: Item, text: string): void {
    const end = this.layout.endOf(previous);
    const [rest, comma = ""] = /^[ \t]*(,?)[ \t]*(?:#.*)?(?=\n)/.exec(this.source.text.slice(end)) ?? [];
    const line = `\n${this.layout.indentAt(startOf(previous))}${text}${comma}`;
    if (rest === undefined) this.insert(end, `, ${text}`);
    else this.splice(end, end + rest.length, `${comma ? "" : ","}${rest}${line}`);
  }

  private isFlow(path: KeyPath): boolean {
    return (this.nodeAt(path.slice(0, -1)) as Collection).flow === true;
  }

  private itemAt(path: KeyPath): Item | undefined {
    const parent = path.length > 0 ? this.nodeAt(path.slice(0, -1)) : undefined;
    if (isSeq(parent)) return parent.items[Number(path.at(-1))] as Item | undefined;
    return isMap(parent) ? parent.items.find((entry) => keyOf(entry) === path.at(-1)) : undefined;
  }

  private nodeAt(path: KeyPath): ParsedNode | null | undefined {
    if (path.length === 0) return this.yaml.document.contents;
    const item = this.itemAt(path);
    return isPair(item) ? (item as Entry).value : (item as ParsedNode | undefined);
  }

  private insert(offset: number, text: string): void {
    this.splice(offset, offset, text);
  }

  private splice(start: number, end: number, text: string): void {
    this.source = this.source.spliced(start, end, text);
    this.yaml = new YamlDocument(this.source.text, this.file, this.maxAliases);
    this.layout = new TextLayout(this.source.text, this.yaml.document.contents);
    this.writer = new YamlWriter(
      /^\s*\{\s*["}]/.test(this.source.text),
      this.layout.step,
      this.style.isPlain,
    );
  }
}
