import { open, stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { ClydeError, messageOf, systemCode } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { TUNING } from "../tuning.js";
import type { PartialFile } from "./partial-file.js";

export function pathOfFileUrl(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch {
    throw new ClydeError("invalid-file", `${publicUrl(url)} names no file on this machine`, {
      hint: "write file:// and then an absolute path, as in file:///srv/tool.tar.gz",
    });
  }
}

/** A local asset is copied like any other, so that it cannot change between the check and its use. */
export async function copyLocalFile(
  url: URL,
  file: PartialFile,
  signal: AbortSignal | undefined,
): Promise<void> {
  const path = pathOfFileUrl(url);
  const unreadable = (cause: unknown): never => {
    const hint = "check the path in the URL, and the file's permissions";
    if (systemCode(cause) === "ENOENT")
      throw new ClydeError("not-found", `there is no file ${path}`, { hint });
    throw new ClydeError("file-system", `cannot read ${path}: ${messageOf(cause)}`, { hint, cause });
  };
  const stats = await stat(path).catch(unreadable);
  if (!stats.isFile())
    throw new ClydeError("not-found", `${path} is not a file`, { hint: "check the path in the URL" });
  const source = await open(path).catch(unreadable);
  try {
    file.clear();
    file.total = stats.size;
    const buffer = Buffer.allocUnsafe(TUNING.batchBytes);
    for (;;) {
      signal?.throwIfAborted();
      const { bytesRead } = await source.read(buffer, 0, buffer.length, file.front).catch(unreadable);
      if (bytesRead === 0) return;
      file.write(file.front, buffer.subarray(0, bytesRead));
    }
  } finally {
    await source.close();
  }
}
