import { escapeRegexp } from "../../package/provenance.js";
import type { ForgeProject } from "../../sources/forge/project.js";

/** Where a release's signatures can be looked for. */
export interface Publication {
  project?: ForgeProject | undefined;
  /** All of the release's files, where a forge lists them. */
  files?: readonly { name: string; url: string }[] | undefined;
}

/** An item of `provenance`, as a package file writes it. */
export type RuleText = Record<string, string>;

export function withVersionVariable(text: string, version: string): string {
  return text.replace(new RegExp(`(?<![\\d.])${escapeRegexp(version)}(?!\\.?\\d)`, "g"), () => "${version}");
}
