import { toClydeError } from "../system/error.js";
import { didYouMean } from "../system/suggest.js";
import { isObject } from "../system/versioned-json.js";
import type { KeyPath, YamlDocument } from "../yaml/yaml-document.js";

/** Checks the shape of a manifest's values. Each error names a line and column. */
export class ManifestReader {
  readonly warnings: string[] = [];

  constructor(readonly yaml: YamlDocument) {}

  /** An empty value is an empty mapping. */
  mapping(value: unknown, path: KeyPath, example: string): Record<string, unknown> {
    if (isObject(value)) return value;
    if (value === null || value === undefined) return {};
    throw this.yaml.errorAt(path, "must be a mapping", `write it like \`${example}\``);
  }

  text(value: unknown, path: KeyPath, example: string): string {
    if (typeof value === "string" && value.trim() !== "") return value.trim();
    const problem =
      value === undefined ? "is missing" : value && typeof value === "object" ? "must be text" : "is empty";
    throw this.yaml.errorAt(path, problem, `write it like \`${example}\``);
  }

  refuseUnknownKeys(table: object, path: KeyPath, known: readonly string[]): void {
    const unknown = Object.keys(table).find((key) => !known.includes(key));
    if (unknown === undefined) return;
    const hint = didYouMean(unknown, known) ?? `the keys are ${known.join(", ")}`;
    throw this.yaml.errorAt([...path, unknown], "unknown key", hint);
  }

  /** Gives a place to the error of a parser that knows nothing of files. */
  at<T>(path: KeyPath, parse: () => T): T {
    try {
      return parse();
    } catch (error) {
      const { message, hint } = toClydeError(error);
      throw this.yaml.errorAt(path, message, hint);
    }
  }
}
