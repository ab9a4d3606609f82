import { fileStamp } from "../../system/derived-file.js";
import { sortedByKey } from "../../system/order.js";
import { publicUrl } from "../../system/public-url.js";
import { readTextFile } from "../../system/text-file.js";
import { isObject } from "../../system/versioned-json.js";
import { derivedName } from "../derived-name.js";
import type { ManifestScope } from "../find-manifest.js";
import { assetsOf, LOCKFILE_FORMAT, type Lockfile } from "./lockfile.js";

const FORMAT_2_FIELDS = ["by_name", "listed_as", "provides", "replaces", "env"] as const;

export async function readLockfile(
  { settings, derived }: ManifestScope,
  file: string,
): Promise<Lockfile | undefined> {
  const stamp = fileStamp(file);
  if (!stamp) return undefined;
  const parse = async () =>
    (await import("./parse-lockfile.js")).parseLockfile(readTextFile(file, settings.max_yaml_size), file);
  return new Map(await derived.remember(derivedName("lock", file), `${file}:${stamp}`, parse));
}

/** The same bytes for the same lock, on every machine. */
export function lockfileText(lock: Lockfile): string {
  const isPlain =
    !assetsOf(lock).some(({ signers }) => signers) &&
    [...lock.values()].every(
      (locked) =>
        !FORMAT_2_FIELDS.some((field) => locked[field]) &&
        !("package" in locked.source || "family" in locked.source),
    );
  return `${savedJson({ format: isPlain ? 1 : LOCKFILE_FORMAT, packages: Object.fromEntries(lock) })}\n`;
}

/** A login in an asset's URL serves the machine that read it from the store, and is never written. */
export function savedJson(value: unknown): string {
  const saved = (key: string, item: unknown): unknown => {
    if (isObject(item)) return sortedByKey(Object.entries(item));
    return key === "url" && typeof item === "string" ? publicUrl(item, "keep") : item;
  };
  return JSON.stringify(value, saved, 2);
}
