import { accessSync, constants, readlinkSync } from "node:fs";
import type { Platform } from "../package/platform/platform.js";
import { systemCode } from "../system/error.js";
import { inspect } from "../system/files.js";
import { sha256OfFile } from "../system/sha256.js";
import type { FileRecord } from "./record.js";

export type Difference = "missing" | "type" | "content" | "link" | "mode";

/** How what is at `path` differs from its record, if it does. */
export function differenceFrom(record: FileRecord, path: string, { os }: Platform): Difference | undefined {
  const stats = inspect(path);
  if (!stats) return "missing";
  if ("link" in record) {
    if (!stats.isSymbolicLink()) return "type";
    const target = readlinkSync(path);
    return (os === "windows" ? target.replaceAll("\\", "/") : target) === record.link ? undefined : "link";
  }
  if (!stats.isFile()) return "type";
  try {
    if (stats.size !== record.size || sha256OfFile(path) !== record.sha256) return "content";
  } catch (error) {
    if (systemCode(error) === "EACCES") return "mode";
    throw error;
  }
  return os === "windows" || (stats.mode & 0o7777) === record.mode ? undefined : "mode";
}

/** Whether nothing but the mode would change if the recorded file were put at `path`. */
export function hasContent(record: FileRecord, path: string, platform: Platform): boolean {
  const difference = differenceFrom(record, path, platform);
  return difference === undefined || (difference === "mode" && isReadable(path));
}

export function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
