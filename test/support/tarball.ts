import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { Header } from "tar";

export const sha256 = (data) => createHash("sha256").update(data).digest("hex");

/**
 * A tar of exactly these entries, unsafe ones too. An entry is its content, or one of `{content, mode}`,
 * `{symlink}` and `{hardlink}`. A path that ends in "/" is a folder.
 */
export function tarOf(entries) {
  const blocks = (Array.isArray(entries) ? entries : Object.entries(entries)).flatMap(([path, entry]) => {
    const {
      content = "",
      mode = 0o644,
      symlink,
      hardlink,
      mtime = new Date(1e12),
    } = typeof entry === "string" || Buffer.isBuffer(entry) ? { content: entry } : entry;
    const type = symlink ? "SymbolicLink" : hardlink ? "Link" : path.endsWith("/") ? "Directory" : "File";
    const body = Buffer.from(content);
    const header = new Header({
      path,
      mode,
      type,
      size: body.length,
      linkpath: symlink ?? hardlink,
      mtime,
    });
    header.encode();
    return [header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function tarballOf(entries) {
  return gzipSync(tarOf(entries));
}
