import { fileStamp } from "../../system/derived-file.js";
import { ClydeError } from "../../system/error.js";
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

/** Refuses a lock that `readLockfile` would, also once git has given it Windows' line endings. */
export function requireReadable({ settings }: Pick<ManifestScope, "settings">, lock: Lockfile): void {
  const sizeOf = (text: string): number => Buffer.byteLength(text) + text.split("\n").length;
  const size = sizeOf(lockfileText(lock));
  if (size <= settings.max_yaml_size) return;
  const sizes = [...lock].map(([name, locked]) => ({ name, size: sizeOf(savedJson(locked)) }));
  const largest = sizes.sort((a, b) => b.size - a.size)[0]?.name;
  throw new ClydeError(
    "limit",
    `the lock would have ${size} bytes, and clyde reads at most ${settings.max_yaml_size}; its largest part is ${largest}`,
    {
      hint: "a lock holds a package's extra files whole, so ship a large one as an asset, or raise max_yaml_size on every machine that uses the lock",
    },
  );
}

/** A login in an asset's URL serves the machine that read it from the store, and is never written. */
export function savedJson(value: unknown): string {
  const saved = (key: string, item: unknown): unknown => {
    if (isObject(item)) return sortedByKey(Object.entries(item));
    return key === "url" && typeof item === "string" ? publicUrl(item, "keep") : item;
  };
  return JSON.stringify(value, saved, 2);
}
