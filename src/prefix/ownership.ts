import type { Context } from "../context/context.js";
import { PREFIX_FOLDER } from "../context/home-layout.js";
import { pathBelow } from "../package/mapping/relative-path.js";
import { pathIdentity } from "../package/platform/platform.js";
import { ignoresCase } from "../system/files.js";
import { sha256Of } from "../system/sha256.js";
import type { Database, Installed } from "./database.js";
import { type FileRecord, type PackageRecord, readRecord } from "./record.js";

// A "location" is a path relative to the home. A package's file is in the prefix, or on the shelf while
// another package has taken its path over.

export const SHELF_FOLDER = "db/shelf";

export function inPrefix(path: string): string {
  return `${PREFIX_FOLDER}/${path}`;
}

export function onShelf(name: string, path: string): string {
  return `${SHELF_FOLDER}/${name}-${sha256Of(path).slice(0, 16)}`;
}

export function isShelved({ shelved }: Pick<Installed, "shelved">, path: string): boolean {
  return shelved !== undefined && Object.hasOwn(shelved, path);
}

export function locationOf(installed: Installed, path: string): string {
  return isShelved(installed, path) ? onShelf(installed.name, path) : inPrefix(path);
}

/** A location as users know it. */
export function shownPath(location: string): string {
  return pathBelow(PREFIX_FOLDER, location) ?? location;
}

export interface OwnedFile {
  owner: Installed;
  file: FileRecord;
  location: string;
}

/** Who owns what, read from every record. */
export class Ownership {
  readonly records = new Map<string, PackageRecord>();
  private readonly files = new Map<string, OwnedFile>();
  private readonly foldsCase: boolean;

  constructor(
    private readonly context: Context,
    readonly database: Database,
  ) {
    this.foldsCase = ignoresCase(`${context.home.prefix}/bin`);
    for (const owner of database.packages.values()) {
      const record = readRecord(context.home, owner);
      this.records.set(owner.name, record);
      for (const file of record.files) {
        const location = locationOf(owner, file.path);
        this.files.set(this.identity(location), { owner, file, location });
      }
    }
  }

  at(location: string): OwnedFile | undefined {
    return this.files.get(this.identity(location));
  }

  all(): Iterable<OwnedFile> {
    return this.files.values();
  }

  identity(location: string): string {
    const { platform } = this.context.host;
    // Linux too has mounts that ignore case, such as exFAT, or a Windows drive in WSL.
    return pathIdentity(location, this.foldsCase ? { ...platform, os: "macos" } : platform);
  }
}
