import { isAlias, isMap, isPair, isScalar, isSeq, type ParsedNode, type YAMLSeq } from "yaml";
import type { ClydeError } from "../system/error.js";
import { type KeyPath, YamlDocument } from "./yaml-document.js";
import { type Collection, type Entry, endOf, type Item, startOf } from "./yaml-items.js";

// Edits YAML, and so JSON, as text. Printing the parsed document again would keep its comments, but not their
// alignment, its indentation or its quoting.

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
    if (parent.flow) this.removeFromFlow(parent, item);
    else this.splice(this.lineStart(startOf(item)), this.lineEnd(endOf(item)) + 1, "");
  }

  /** An item goes with the comma after it, or else the one before it, and with its line if it had one to itself. */
  private removeFromFlow(parent: Collection, item: Item): void {
    const start = startOf(item);
    const ownComma = this.commaAfter(item);
    const end = ownComma?.end ?? endOf(item);
    const ownsLine =
      this.text.slice(this.lineStart(start), start).trim() === "" &&
      /^\s*(#.*)?$/.test(this.text.slice(end, this.lineEnd(end)));
    const [from, to] = ownsLine ? [this.lineStart(start), this.lineEnd(end) + 1] : [start, end];
    const previous = ownComma ? undefined : (parent.items as Item[]).at(-2);
    const comma = previous && this.commaAfter(previous);
    const between = comma ? this.text.slice(comma.start + 1, from) : "";
    this.splice(comma?.start ?? from, to, ownsLine || between.trim() ? between : "");
  }

  /** With the spaces that follow it. */
  private commaAfter(item: Item): { start: number; end: number } | undefined {
    const [match, gap = ""] = /^((?:\s|#.*\n)*),[ \t]*/.exec(this.text.slice(endOf(item))) ?? [];
    return match ? { start: endOf(item) + gap.length, end: endOf(item) + match.length } : undefined;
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
      this.insert(this.text.length, `${/[^\n]$/.test(this.text) ? "\n" : ""}${lines}\n`);
      return;
    }
    const flow = (this.nodeAt(path.slice(0, -1)) as Collection).flow === true;
    const [keyEnd, end] = [entry.key.range[1], endOf(entry)];
    if (rest.length === 0) this.splice(keyEnd, end, `: ${this.scalar(value)}`);
    else if (flow) this.splice(keyEnd, end, `: {${this.render(rest, value, flow).join("")}}`);
    else {
      const lines = indented(this.render(rest, value, flow), `${this.indentAt(startOf(entry))}  `);
      const comment = this.text.slice(end, this.lineEnd(end));
      this.splice(keyEnd, this.lineEnd(end), `:${comment}${lines}`);
    }
  }

  private appendTo(collection: Collection, lines: readonly string[]): void {
    const last = (collection.items as Item[]).at(-1);
    if (!last) this.insert(collection.range[0] + 1, lines.join(""));
    else if (collection.flow) this.appendToFlow(last, lines.join(""));
    else {
      const indent = this.indentAt(isPair(last) ? startOf(last) : collection.range[0]);
      this.insert(this.lineEnd(endOf(last)), indented(lines, indent));
    }
  }

  /** On a line of its own if the last item ends one, with a trailing comma if that has one. */
  private appendToFlow(last: Item, item: string): void {
    const end = endOf(last);
    const [rest, comma = ""] = /^[ \t]*(,?)[ \t]*(?:#.*)?(?=\n)/.exec(this.text.slice(end)) ?? [];
    const line = indented([item + comma], this.indentAt(startOf(last)));
    if (rest === undefined) this.insert(end, `, ${item}`);
    else this.splice(end, end + rest.length, `${comma ? "" : ","}${rest}${line}`);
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

  private insert(offset: number, text: string): void {
    this.splice(offset, offset, text);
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

function indented(lines: readonly string[], indent: string): string {
  return lines.map((line) => `\n${indent}${line}`).join("");
}
