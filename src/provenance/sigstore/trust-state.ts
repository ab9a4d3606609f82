import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { messageOf } from "../../system/error.js";
import { readResource } from "../../system/program.js";
import { type JsonFormat, readVersioned, writeVersioned } from "../../system/versioned-json.js";

export const TUF_ROLES = ["root", "timestamp", "snapshot", "targets"] as const;

export interface TrustState {
  /** TUF's signed files. Keeping them is what stops a mirror from going back to older ones. */
  metadata: { root: string } & Partial<Record<(typeof TUF_ROLES)[number], string>>;
  trustedRoot: string;
}

const SAVED: JsonFormat<TrustState> = {
  label: "Sigstore root",
  version: 1,
  isValid: ({ metadata, trustedRoot }) =>
    Number.isInteger(versionOf(metadata)) && typeof trustedRoot === "string",
  remedy: "delete it",
};

const versionOf = ({ root }: TrustState["metadata"]): number => JSON.parse(root).signed.version;
const pathOf = ({ home }: Context): string => join(home.root, "sigstore.json");

export function builtInTrust(): TrustState {
  return JSON.parse(readResource("sigstore.json").toString());
}

/** What the last refresh gave, unless this clyde was built with something newer. */
export function savedTrust(context: Context): TrustState | undefined {
  try {
    const saved = readVersioned(pathOf(context), SAVED);
    return saved && versionOf(saved.metadata) >= versionOf(builtInTrust().metadata) ? saved : undefined;
  } catch (error) {
    context.report({ type: "detail", message: messageOf(error) });
    return undefined;
  }
}

/** Without a home that can be written, the next command refreshes again. */
export function saveTrust(context: Context, state: TrustState): void {
  try {
    if (existsSync(context.home.root)) writeVersioned(pathOf(context), SAVED, state);
  } catch (error) {
    context.report({ type: "detail", message: messageOf(error) });
  }
}
