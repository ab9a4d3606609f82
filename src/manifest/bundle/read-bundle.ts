import { createHash } from "node:crypto";
import { closeSync, createReadStream, mkdirSync, openSync, statSync } from "node:fs";
import { join } from "node:path";
import { readArchive } from "../../archive/read-archive.js";
import { readOptionsFor } from "../../archive/read-options.js";
import type { ContentSink } from "../../archive/visitor.js";
import type { Context } from "../../context/context.js";
import { addToCache } from "../../fetch/cache.js";
import { fileStamp } from "../../system/derived-file.js";
import { toClydeError } from "../../system/error.js";
import { removeTree, uniqueSuffix, writeFully } from "../../system/files.js";
import { decodeText } from "../../system/text-file.js";
import { badBundle } from "./bundle-format.js";

/** The text of each of these files of a bundle. */
export async function readDocuments(
  context: Context,
  bundle: string,
  names: readonly string[],
): Promise<string[]> {
  const contents = new Map<string, Buffer>();
  await visitBundle(context, bundle, names, (name) => {
    const chunks: Buffer[] = [];
    let size = 0;
    return {
      write: (chunk) => {
        size += chunk.length;
        if (size <= context.settings.max_yaml_size) chunks.push(Buffer.from(chunk));
      },
      end: () => size <= context.settings.max_yaml_size && contents.set(name, Buffer.concat(chunks)),
    };
  });
  return names.map((name) => {
    const content = contents.get(name);
    if (!content) throw badBundle(bundle, `it has no ${name} of a readable size`);
    return decodeText(content, join(bundle, name));
  });
}

/** Copies these assets into the cache, and gives the sha256 that each one found really has. */
export async function importAssets(
  context: Context,
  bundle: string,
  wanted: readonly string[],
): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const scratch = join(context.home.work, `bundle-${uniqueSuffix()}`);
  const open = new Set<number>();
  mkdirSync(scratch, { recursive: true });
  try {
    await visitBundle(context, bundle, wanted, (sha256) => {
      const descriptor = openSync(join(scratch, sha256), "w");
      const hash = createHash("sha256");
      open.add(descriptor);
      return {
        write: (chunk) => {
          hash.update(chunk);
          writeFully(descriptor, chunk);
        },
        end: () => {
          open.delete(descriptor);
          closeSync(descriptor);
          found.set(sha256, hash.digest("hex"));
          if (found.get(sha256) === sha256) addToCache(context, join(scratch, sha256), sha256);
        },
      };
    });
  } finally {
    for (const descriptor of open) closeSync(descriptor);
    removeTree(scratch);
  }
  return found;
}

/** Gives each named file that the bundle has to a sink, and reads no further than the last of them. */
async function visitBundle(
  context: Context,
  bundle: string,
  names: readonly string[],
  sinkFor: (name: string) => ContentSink,
): Promise<void> {
  if (statSync(bundle).isDirectory()) {
    for (const name of names.filter((name) => fileStamp(join(bundle, name)))) {
      const sink = sinkFor(name);
      for await (const chunk of createReadStream(join(bundle, name), {
        highWaterMark: 1 << 20,
        signal: context.signal,
      }))
        sink.write(chunk);
      sink.end();
    }
    return;
  }
  const unread = new Set(names);
  const done = new AbortController();
  const stop = (): void => done.abort();
  context.signal?.addEventListener("abort", stop);
  try {
    await readArchive(bundle, { ...readOptionsFor(context, ""), signal: done.signal }, (entry) => {
      const name = entry.path.replace(/^\.\//, "");
      if (entry.kind !== "file" || !unread.delete(name)) return undefined;
      const sink = sinkFor(name);
      return {
        write: (chunk) => sink.write(chunk),
        end: () => {
          sink.end();
          if (unread.size === 0) stop();
        },
      };
    });
  } catch (error) {
    context.signal?.throwIfAborted();
    const failure = toClydeError(error);
    if (!done.signal.aborted) throw failure.code === "archive" ? badBundle(bundle, failure.message) : failure;
  } finally {
    context.signal?.removeEventListener("abort", stop);
  }
}
