import { readFileSync } from "node:fs";
import { ClydeError, messageOf } from "./error.js";
import { unlessMissing, writeAtomically } from "./files.js";

/** A kind of JSON file that we store. Each carries its version in a `format` field. */
export interface JsonFormat<T> {
  label: string;
  version: number;
  /** Reads an older version. */
  migrate?(older: never): T;
  isValid(data: T): boolean;
  /** What to do about a damaged one. */
  remedy: string;
}

export function readVersioned<T>(path: string, format: JsonFormat<T>): T | undefined {
  const text = unlessMissing(() => readFileSync(path, "utf8"));
  if (text === undefined) return undefined;
  try {
    const data = JSON.parse(text) as T & { format: unknown };
    if (typeof data.format === "number" && data.format > format.version) {
      const message = `the ${format.label} ${path} has format ${data.format}, newer than this clyde reads (${format.version})`;
      throw new ClydeError("newer-format", message, {
        hint: "use a newer clyde; the file was left untouched",
      });
    }
    const isOlder = typeof data.format === "number" && data.format >= 1 && data.format < format.version;
    const current = isOlder ? format.migrate?.(data as never) : data.format === format.version && data;
    if (!current || !format.isValid(current)) throw new Error("its fields are wrong");
    return current;
  } catch (error) {
    throw error instanceof ClydeError ? error : damaged(path, format, messageOf(error));
  }
}

export function damaged<T>(path: string, format: JsonFormat<T>, reason: string): ClydeError {
  return new ClydeError("damaged", `the ${format.label} ${path} is damaged: ${reason}`, {
    hint: format.remedy,
  });
}

export function writeVersioned<T extends object>(path: string, format: JsonFormat<T>, data: T): void {
  writeAtomically(path, `${JSON.stringify({ format: format.version, ...data })}\n`, { durable: true });
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
