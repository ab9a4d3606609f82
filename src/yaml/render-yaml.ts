import { type Scalar, stringify } from "yaml";

export type YamlValue = string | number | null | readonly string[] | YamlMapping;
export type YamlMapping = { readonly [key: string]: YamlValue };

export function isMapping(value: YamlValue | undefined): value is YamlMapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Lines of block YAML, each level `step` spaces further in. */
export function renderBlock(value: YamlMapping, column: number, step: number): string {
  const text = stringify(value, { indent: step, lineWidth: 0, nullStr: "", aliasDuplicateObjects: false });
  return text.trimEnd().replace(/^/gm, " ".repeat(column));
}

/** JSON is flow YAML, and keeps a file that was JSON so. */
export function renderFlow(value: YamlValue): string {
  return isMapping(value) ? `{${renderFlowEntries(value)}}` : JSON.stringify(value);
}

export function renderFlowEntries(value: YamlMapping): string {
  return Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${renderFlow(item)}`)
    .join(", ");
}

/** In the quotes of the scalar that it replaces, where they will do. */
export function renderScalar(value: string, { type }: Scalar, inFlow: boolean): string {
  if (type === "QUOTE_SINGLE") return `'${value.replaceAll("'", "''")}'`;
  if (type === "QUOTE_DOUBLE" || (inFlow && /[,[\]{}]/.test(value))) return JSON.stringify(value);
  return stringify(value, { lineWidth: 0 }).trimEnd();
}
