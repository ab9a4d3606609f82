import type { Environment } from "../context/host.js";
import type { ArchiveEntry } from "../package/mapping/archive-entry.js";

/** Takes a file's content. A chunk is valid only during the call. */
export interface ContentSink {
  write(chunk: Uint8Array): void;
  end(): void;
}

/** Called for each entry, in the same order on every read. Returns a sink to receive a file's content. */
export type EntryVisitor = (entry: ArchiveEntry) => ContentSink | undefined;

export interface ReadOptions {
  /** The name of the one entry, if the asset is a single file. */
  assetName: string;
  maxUnpackedSize: number;
  maxEntries: number;
  /** Where to look for the system's decoders; `undefined` to use only the built-in ones. */
  env: Environment | undefined;
  signal: AbortSignal | undefined;
}
