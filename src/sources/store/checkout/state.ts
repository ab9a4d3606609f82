import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unlessMissing } from "../../../system/files.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../../../system/versioned-json.js";

// What can be known of a checkout without starting git.

export interface CheckoutState {
  /** The last commit taken from the origin. Any commit on top of it is the user's. */
  commit?: string | undefined;
  /** Set while the files change, so that the next run can finish a killed one's work. */
  moving?: { from: string; to: string };
}

const isCommit = (id: string | undefined): boolean => id === undefined || /^[0-9a-f]{40,64}$/.test(id);

const STATE: JsonFormat<CheckoutState> = {
  label: "checkout state",
  version: 1,
  isValid: ({ commit, moving }) => [commit, moving?.from, moving?.to].every(isCommit),
  remedy: "delete the file, then run `clyde update --reset`",
};

export function readState(folder: string): CheckoutState {
  return readVersioned(join(folder, ".git", "clyde.json"), STATE) ?? {};
}

export function writeState(folder: string, state: CheckoutState): void {
  writeVersioned(join(folder, ".git", "clyde.json"), STATE, state);
}

/** The address that the checkout fetches from, credential included; empty if it has none. */
export function remoteOf(folder: string): string {
  const config = unlessMissing(() => readFileSync(join(folder, ".git", "config"), "utf8")) ?? "";
  const value = /^\[remote "origin"\]\r?\n(?:[ \t].*\r?\n)*?[ \t]*url *= *(.*)/m.exec(config)?.[1] ?? "";
  return value.trim().replace(/\\(.)|"/g, "$1");
}
