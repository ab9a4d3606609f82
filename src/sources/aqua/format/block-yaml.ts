// Listing a registry's packages with the `yaml` library takes seconds, and must happen after every update. Nearly
// all entries are plain block YAML, which this reads in a fraction of that. What is installed is read by the library.

const PAIR = /^([\w.-]+):(?: +(.*))?$/;
/** What starts an anchor, a block scalar and the like, or holds a comment or another key. */
const NOT_PLAIN = /^[&*!|>[{"'%@`#]|^[-?](?: |$)|: |:$| #|\t/;

class NotPlain extends Error {}

interface Line {
  indent: number;
  text: string;
}

/** With every scalar as text. `undefined` if the source uses more of YAML than mappings, lists and one-line scalars. */
export function readBlockYaml(source: string): unknown {
  const lines: Line[] = [];
  for (const line of source.split("\n")) {
    const text = line.trimStart();
    if (text !== "" && !text.startsWith("#"))
      lines.push({ indent: line.length - text.length, text: text.trimEnd() });
  }
  try {
    const value = readNode(lines.reverse());
    return lines.length === 0 ? value : undefined;
  } catch (error) {
    if (error instanceof NotPlain || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The next line is the last of `lines`. */
function readNode(lines: Line[]): unknown {
  const first = lines.at(-1);
  if (!first) throw new NotPlain();
  if (first.text.startsWith("- ")) return readList(lines, first.indent);
  if (PAIR.test(first.text)) return readMapping(lines, first.indent);
  lines.pop();
  return scalarOf(first.text);
}

function readList(lines: Line[], indent: number): unknown[] {
  const items: unknown[] = [];
  for (let line = lines.at(-1); line?.indent === indent && line.text.startsWith("- "); line = lines.at(-1)) {
    const text = line.text.slice(2).trimStart();
    line.indent += line.text.length - text.length;
    line.text = text;
    items.push(readNode(lines));
  }
  return items;
}

function readMapping(lines: Line[], indent: number): Record<string, unknown> {
  const mapping: Record<string, unknown> = {};
  for (let line = lines.at(-1); line?.indent === indent; line = lines.at(-1)) {
    const [, key, value] = PAIR.exec(line.text) ?? [];
    if (key === undefined || key in mapping) throw new NotPlain();
    lines.pop();
    const next = lines.at(-1);
    const isNested = next && (next.indent > indent || (next.indent === indent && next.text.startsWith("- ")));
    mapping[key] = value !== undefined ? scalarOf(value) : isNested ? readNode(lines) : null;
  }
  return mapping;
}

function scalarOf(text: string): unknown {
  if (!NOT_PLAIN.test(text)) return /^(~|null|Null|NULL)$/.test(text) ? null : text;
  if (text === "[]" || text === "{}") return JSON.parse(text);
  if (/^("[^"\\]*"|'[^']*')$/.test(text)) return text.slice(1, -1);
  throw new NotPlain();
}
