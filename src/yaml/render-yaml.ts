import { type Scalar, stringify } from "yaml";

export type YamlValue = string | number | null | readonly string[] | readonly YamlMapping[] | YamlMapping;
export type YamlMapping = { readonly [key: string]: YamlValue };

export function isMapping(value: YamlValue | undefined): value is YamlMapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Writes values as a file has them: with its indentation, and as JSON if it is JSON. */
export class YamlWriter {
  constructor(
    private readonly isJson = false,
    private readonly step = "  ",
    private readonly isPlain = (text: string): boolean => stringify(text, { lineWidth: 0 }) === `${text}\n`,
  ) {}

  /** In the quotes of the scalar that it replaces, if any. */
  scalar(text: string, inFlow: boolean, replaced?: Scalar): string {
    if (replaced?.type === "QUOTE_SINGLE") return `'${text.replaceAll("'", "''")}'`;
    const mustQuote = this.isJson || replaced?.type === "QUOTE_DOUBLE" || (inFlow && /[,[\]{}]/.test(text));
    return mustQuote || !this.isPlain(text) ? JSON.stringify(text) : text;
  }

  flow(value: YamlValue): string {
    if (!isMapping(value))
      return typeof value === "string" ? this.scalar(value, true) : JSON.stringify(value);
    const entries = Object.entries(value).map(([key, item]) => `${this.flow(key)}: ${this.flow(item)}`);
    return `{${entries.join(", ")}}`;
  }

  /** The lines of a mapping or a list. */
  block(value: YamlValue, indent: string): string {
    const after = (item: YamlValue): string => {
      if (typeof item === "string") return ` ${this.scalar(item, false)}`;
      if (item === null) return "";
      if (Array.isArray(value) && isMapping(item)) return ` ${this.block(item, `${indent}  `).trimStart()}`;
      return Object.keys(item).length > 0
        ? `\n${this.block(item, indent + this.step)}`
        : ` ${this.flow(item)}`;
    };
    const start = (key: string): string => (Array.isArray(value) ? "-" : `${this.scalar(key, false)}:`);
    return Object.entries(value as YamlMapping)
      .map(([key, item]) => indent + start(key) + after(item))
      .join("\n");
  }
}
