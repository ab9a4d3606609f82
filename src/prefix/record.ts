import { join } from "node:path";
import type { HomeLayout } from "../context/home-layout.js";
import type { Resolution } from "../package/resolution.js";
import { publicUrl } from "../system/public-url.js";
import {
  damaged,
  isObject,
  type JsonFormat,
  readVersioned,
  writeVersioned,
} from "../system/versioned-json.js";
import type { Installed } from "./database.js";

/** `path` is relative to the prefix. */
export type FileRecord =
  { path: string; sha256: string; mode: number; size: number } | { path: string; link: string };

/** What one install put in the prefix. Never changed once written, so the index alone says what is installed. */
export interface PackageRecord {
  resolution: Resolution;
  files: FileRecord[];
  /** Folders that clyde created and that this package uses. */
  folders: string[];
}

type RecordKey = Pick<Installed, "name" | "record">;

const isInside = (path: string): boolean => typeof path === "string" && !/^$|^\/|(^|\/)\.\.(\/|$)/.test(path);

const RECORD: JsonFormat<PackageRecord> = {
  label: "database record",
  version: 1,
  isValid: ({ resolution, files, folders }) =>
    isObject(resolution) && files.every(({ path }) => isInside(path)) && folders.every(isInside),
  remedy: "it was left untouched; restore it from a backup, or move the home aside and install again",
};

export function recordFileName({ name, record }: RecordKey): string {
  return `${record}-${name}.json`;
}

export function readRecord(home: HomeLayout, key: RecordKey): PackageRecord {
  const path = join(home.records, recordFileName(key));
  const record = readVersioned(path, RECORD);
  if (!record) throw damaged(path, RECORD, "it is missing");
  return record;
}

export function writeRecord(home: HomeLayout, key: RecordKey, record: PackageRecord): void {
  // An adopted package still has its rules. Without them, `repair` rests on the sha256 for it too.
  const { asset, provenance: _, ...rest } = record.resolution;
  const resolution = {
    ...rest,
    asset: asset && { ...asset, url: publicUrl(asset.url, "keep") },
  };
  writeVersioned(join(home.records, recordFileName(key)), RECORD, { ...record, resolution });
}
