import type { ManifestEntry } from "../manifest.js";

/** Reads another tool's list of a project's tools. */
export interface Importer {
  /** Relative to the project's folder, the one that counts most first. */
  files: readonly string[];
  /** Throws if the text cannot be read at all. `file` is one of `files`. */
  read(text: string, file: string): ImportedItem[];
}

/** One thing that the file says. */
export type ImportedItem = ImportedTool | ImportedVariable | LeftOut;

export interface ImportedTool extends Pick<ManifestEntry, "locator" | "requirement"> {
  kind: "tool";
}

export interface ImportedVariable {
  kind: "variable";
  name: string;
  value: string;
}

export interface LeftOut {
  kind: "left-out";
  /** As the file writes it. */
  what: string;
  reason: string;
}

export function leftOut(what: string, reason: string): LeftOut {
  return { kind: "left-out", what, reason };
}
