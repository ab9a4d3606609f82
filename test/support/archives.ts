import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { crc32 } from "../../src/archive/compression/crc32.js";
import { readArchive } from "../../src/archive/read-archive.js";
import { hasCommand } from "./process.js";
import { scratchFolder, writeFile } from "./scratch.js";

/** Whether any of these programs is missing, for `test.skipIf`. */
export const lacks = (...programs) => !programs.every(hasCommand);

export const lacksGnuTar = lacks("tar") || !execFileSync("tar", ["--version"]).includes("GNU tar");

/** What a shell command prints. */
export function shell(command, { cwd, input } = {}) {
  const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8" };
  return execFileSync("sh", ["-ec", `umask 022; ${command}`], {
    cwd,
    input,
    env,
    maxBuffer: 1 << 28,
    stdio: "pipe",
  });
}

/** Bytes that do not compress, the same on every run. */
export function noise(size, seed = "") {
  return createHash("shake256", { outputLength: size }).update(seed).digest();
}

/** Gives a function that reads an asset's bytes into its entries, each file with its `content`. */
export function assetReader(defaults = {}) {
  const file = join(scratchFolder(), "asset");
  return async (body, overrides = {}) => {
    const limits = { maxUnpackedSize: 1 << 30, maxEntries: 1e6 };
    const { wants = () => true, ...options } = { assetName: "asset", ...limits, ...defaults, ...overrides };
    const entries = [];
    await readArchive(writeFile(file, body), options, (entry) => {
      const listed = { ...entry };
      const parts = [];
      entries.push(listed);
      if (entry.kind !== "file" || !wants(entry)) return undefined;
      return {
        write: (chunk) => parts.push(Buffer.from(chunk)),
        end: () => Object.assign(listed, { content: Buffer.concat(parts) }),
      };
    });
    return entries;
  };
}

export const entriesOf = (body, options) => assetReader()(body, options);

/** Path to text, for each file. */
export async function textsOf(body, options) {
  const files = (await entriesOf(body, options)).filter(({ content }) => content);
  return Object.fromEntries(files.map(({ path, content }) => [path, String(content)]));
}

/** Little-endian fields, each `[size, value]`. */
export function packed(...fields) {
  const bytesOf = ([size, value]) =>
    Array.from({ length: size }, (_, at) => Math.floor(value / 256 ** at) % 256);
  return Buffer.from(fields.flatMap(bytesOf));
}

/**
 * A zip of exactly these members. Each has a `name` and may set `content`, `system`, `attributes`, `flags`,
 * `method` and `extra`, or `data`, `size` and `crc` in place of the true ones.
 */
export function zipOf(members, comment = Buffer.alloc(0)) {
  const [bodies, records] = [[], []];
  let offset = 0;
  for (const member of members) {
    const {
      system = 3,
      attributes = 0o100644 * 0x10000,
      flags = 0,
      method = 8,
      extra = Buffer.alloc(0),
    } = member;
    const [name, content] = [Buffer.from(member.name), Buffer.from(member.content ?? "")];
    const {
      data = method === 8 ? deflateRawSync(content) : content,
      size = content.length,
      crc = crc32(content),
    } = member;
    const sizes = packed([4, crc], [4, data.length], [4, size], [2, name.length], [2, extra.length]);
    const shared = [packed([2, 20], [2, flags], [2, method], [2, 0], [2, 0x5021]), sizes];
    const place = packed([6, 0], [4, attributes], [4, offset]);
    bodies.push(Buffer.concat([packed([4, 0x04034b50]), ...shared, name, extra, data]));
    records.push(
      Buffer.concat([packed([4, 0x02014b50], [1, 20], [1, system]), ...shared, place, name, extra]),
    );
    offset += bodies.at(-1).length;
  }
  const directory = Buffer.concat(records);
  const counts = packed([4, 0x06054b50], [4, 0], [2, members.length], [2, members.length]);
  return Buffer.concat([
    ...bodies,
    directory,
    counts,
    packed([4, directory.length], [4, offset], [2, comment.length]),
    comment,
  ]);
}

/** A Debian package with this data archive. */
export function debOf(dataName, data) {
  const members = { "debian-binary": "2.0\n", "control.tar.gz": "odd", [dataName]: data };
  const parts = Object.entries(members).flatMap(([name, body]) => [
    `${name.padEnd(48)}${String(body.length).padEnd(10)}\`\n`,
    body,
    name !== dataName && body.length % 2 ? "\n" : "",
  ]);
  return Buffer.concat(["!<arch>\n", ...parts].map((part) => Buffer.from(part)));
}
