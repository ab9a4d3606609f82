import { readFileSync } from "node:fs";
import { join } from "node:path";

// The build defines this. It is absent when tests import the source.
declare const BUILD: { version: string; id: string } | undefined;

export const VERSION: string = typeof BUILD === "undefined" ? "0.0.0" : BUILD.version;

/** Differs between any two builds of different source. */
export const BUILD_ID: string = typeof BUILD === "undefined" ? "source" : BUILD.id;

/** The folder that holds the built program. */
export function programFolder(): string {
  return typeof BUILD === "undefined" ? join(__dirname, "../../dist") : __dirname;
}

/** A file that the build placed beside the program. */
export function readResource(name: string): Buffer {
  if (isStandalone()) return Buffer.from(require("node:sea").getAsset(name));
  return readFileSync(join(programFolder(), name));
}

/** Whether this is the single executable, `process.execPath`, which carries its resources inside. */
export function isStandalone(): boolean {
  return __filename === process.execPath;
}

/** The script of a staging thread. It is evaluated, because inside the single executable it is no file. */
export function threadSource(): string {
  const place = JSON.stringify([programFolder(), __filename]);
  return `(function (__dirname, __filename) {${readResource("thread.cjs")}\n})(...${place});`;
}
