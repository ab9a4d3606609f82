import type { EntryFields } from "./entry.js";

const COMPILED_TYPES = ["go_install", "go_build", "go", "cargo"];
const INSTALLER = /(?:^|\.)(pkg|dmg|7z|rar|msi)$/;

export function needsCompiler({ type = "" }: EntryFields): boolean {
  return COMPILED_TYPES.includes(type);
}

/** Why clyde cannot install what an entry describes, as the end of a sentence. `asset` is its name or template. */
export function obstacleOf(entry: EntryFields, asset: string): string | undefined {
  if (needsCompiler(entry)) return `needs a ${entry.type === "cargo" ? "Rust" : "Go"} compiler`;
  const format = INSTALLER.exec(asset.replace("{{.Format}}", entry.format ?? ""))?.[1];
  return (format ?? INSTALLER.exec(entry.format ?? "")?.[1])?.replace(/.+/, "comes only as a .$& file");
}
