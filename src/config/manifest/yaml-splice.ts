import {
  isAlias,
  isMap,
  isPair,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { type KeyPath, YamlDocument } from "../../package/yaml-document.js";
import type { ClydeError } from "../../system/error.js";

// Edits YAML, and so JSON, as text. Printing the parsed document again would keep its comments, but not their
// alignment, its indentation or its quoting.

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;
type Entry = Pair<ParsedNode, ParsedNode | null>;
type Item = Entry | ParsedNode;

export class YamlSplicer {
  private yaml!: YamlDocument;

  constructor(
    public text: string,
    private readonly file: string,
  ) {
    if (text.trim() === "" && file.endsWith(".json")) this.text = "{}\n";
    this.splice(0, 0, "");
  }

  /** The keys of a mapping, the items of a list, or the text of a scalar. */
  read(path: KeyPath): { keys?: string[]; items?: string[]; text?: string } {
    const node = this.nodeAt(path);
    if (isMap(node)) return { keys: node.items.map(({ key }) => String(key)) };
    if (isSeq(node))
      return {
        items: node.items.map((item) =>
          String(isAlias(item) ? item.resolve(this.yaml.document) : item).trim(),
        ),
      };
    return isScalar(node) && node.value !== null ? { text: String(node.value) } : {};
  }

  /** Sets a scalar, making the mappings on its way. */
  set(path: KeyPath, value: string): void {
    const missing = path.findIndex((_, index) => !this.itemAt(path.slice(0, index + 1)));
    const known = missing < 0 ? path : path.slice(0, missing);
    const [rest, node] = [path.slice(known.length), this.nodeAt(known)];
    if (!node || (isScalar(node) && node.value === null)) this.fill(known, rest, value);
    else if (isMap(node) && rest.length > 0)
      this.appendTo(node, this.render(rest, value, node.flow === true));
    else if (isScalar(node) && rest.length === 0)
      this.splice(node.range[0], node.range[1], this.scalar(value));
    else throw this.cannotEdit(known);
  }

  append(listPath: KeyPath, value: string): void {
    const list = this.nodeAt(listPath) as YAMLSeq.Parsed;
    this.appendTo(list, [`${list.flow ? "" : "- "}${this.scalar(value)}`]);
  }

  renameKey(path: KeyPath, key: string): void {
    const { range } = (this.itemAt(path) as Entry).key;
    this.splice(range[0], range[1], this.scalar(key));
  }

  remove(path: KeyPath): void {
    const [parent, item] = [this.nodeAt(path.slice(0, -1)) as Collection, this.itemAt(path) as Item];
    const [start, end] = [startOf(item), endOf(item)];
    if (!parent.flow) return void this.splice(this.lineStart(start), this.lineEnd(end) + 1, "");
    const comma = /^(?:\s|#.*\n)*,[ \t]*/;
    const after = comma.exec(this.text.slice(end))?.[0] ?? "";
    const previous = after ? undefined : (parent.items as Item[]).at(-2);
    const before = previous && comma.exec(this.text.slice(endOf(previous)))?.[0];
    const rest = this.text.slice(end + after.length, this.lineEnd(end + after.length));
    const ownsLine = this.text.slice(this.lineStart(start), start).trim() === "" && /^\s*(#.*)?$/.test(rest);
    const [from, to] = ownsLine
      ? [this.lineStart(start), end + after.length + rest.length + 1]
      : [start, end + after.length];
    if (!previous || !before) return void this.splice(from, to, "");
    const between = this.text.slice(endOf(previous) + before.lastIndexOf(",") + 1, from);
    this.splice(endOf(previous) + before.lastIndexOf(","), to, between.trim() || ownsLine ? between : "");
  }

  private cannotEdit(path: KeyPath): ClydeError {
    return this.yaml.errorAt(
      path,
      "comes from a YAML alias or merge, which clyde cannot edit",
      "edit the file by hand, then run `clyde sync`",
    );
  }

  /** Gives content to a key that has no value, or to an empty document. */
  private fill(path: KeyPath, rest: KeyPath, value: string): void {
    const entry = this.itemAt(path) as Entry | undefined;
    if (!entry) {
      const lines = this.render(rest, value, false).join("\n");
      return void this.splice(
        this.text.length,
        this.text.length,
        `${/[^\n]$/.test(this.text) ? "\n" : ""}${lines}\n`,
      );
    }
    const flow = (this.nodeAt(path.slice(0, -1)) as Collection).flow === true;
    const [keyEnd, end] = [entry.key.range[1], endOf(entry)];
    if (rest.length === 0) return void this.splice(keyEnd, end, `: ${this.scalar(value)}`);
    const lines = this.render(rest, value, flow);
    if (flow) return void this.splice(keyEnd, end, `: {${lines.join("")}}`);
    const indent = `${this.indentAt(startOf(entry))}  `;
    const comment = this.text.slice(end, this.lineEnd(end));
    this.splice(
      keyEnd,
      this.lineEnd(end),
      `:${comment}${lines.map((line) => `\n${indent}${line}`).join("")}`,
    );
  }

  private appendTo(collection: Collection, lines: readonly string[]): void {
    const last = (collection.items as Item[]).at(-1);
    if (!last) return void this.splice(collection.range[0] + 1, collection.range[0] + 1, lines.join(""));
    const end = endOf(last);
    if (!collection.flow) {
      const indent = this.indentAt(isPair(last) ? startOf(last) : collection.range[0]);
      return void this.splice(
        this.lineEnd(end),
        this.lineEnd(end),
        lines.map((line) => `\n${indent}${line}`).join(""),
      );
    }
    const [rest, comma] = /^[ \t]*(,?)[ \t]*(?:#.*)?(?=\n)/.exec(this.text.slice(end)) ?? [];
    if (rest === undefined) return void this.splice(end, end, `, ${lines.join("")}`);
    const added = `\n${this.indentAt(startOf(last))}${lines.join("")}${comma}`;
    this.splice(end, end + rest.length, `${comma ? "" : ","}${rest}${added}`);
  }

  /** `a: {b: value}` on one line in flow style, else on a line for each key. */
  private render(keys: KeyPath, value: string, flow: boolean): string[] {
    const [key, ...deeper] = keys;
    const start = `${this.scalar(String(key))}:`;
    if (deeper.length === 0) return [`${start} ${this.scalar(value)}`];
    const inner = this.render(deeper, value, flow);
    return flow ? [`${start} {${inner.join("")}}`] : [start, ...inner.map((line) => `  ${line}`)];
  }

  private scalar(text: string): string {
    const isJson = /^\s*\{\s*["}]/.test(this.text);
    const isPlain = /^[\w~^=.][\w~^=.@:/+-]*\w$|^\w$/.test(text) && !/^null$/i.test(text);
    return isPlain && !isJson ? text : JSON.stringify(text);
  }

  private itemAt(path: KeyPath): Item | undefined {
    const parent = path.length > 0 ? this.nodeAt(path.slice(0, -1)) : undefined;
    if (isSeq(parent)) return parent.items[Number(path.at(-1))] as Item | undefined;
    return isMap(parent)
      ? (parent.items.find(({ key }) => String(key) === path.at(-1)) as Entry | undefined)
      : undefined;
  }

  private nodeAt(path: KeyPath): ParsedNode | null | undefined {
    if (path.length === 0) return this.yaml.document.contents;
    const item = this.itemAt(path);
    return isPair(item) ? (item as Entry).value : (item as ParsedNode | undefined);
  }

  private splice(from: number, to: number, replacement: string): void {
    this.text = this.text.slice(0, from) + replacement + this.text.slice(to);
    this.yaml = new YamlDocument(this.text, this.file, 0);
  }

  private lineStart(offset: number): number {
    return this.text.slice(0, offset).lastIndexOf("\n") + 1;
  }

  private lineEnd(offset: number): number {
    // A block scalar ends after its line break.
    const end = this.text.indexOf("\n", offset - 1);
    return end < 0 ? this.text.length : end;
  }

  private indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset)))?.[0] ?? "";
  }
}

function startOf(item: Item): number {
  return (isPair(item) ? (item as Entry).key : (item as ParsedNode)).range[0];
}

/** Where an item's own text ends, before any comment. */
function endOf(item: Item): number {
  if (isPair(item)) {
    const { key, value } = item as Entry;
    if (value && value.range[0] < value.range[1]) return endOf(value);
    // An empty value stands for a colon after the key.
    return key.range[1] + (value ? 1 : 0);
  }
  const last = (isMap(item) || isSeq(item)) && !item.flow ? (item.items as Item[]).at(-1) : undefined;
  return last ? endOf(last) : (item as ParsedNode).range[1];
}
