import { closeSync, fstatSync, openSync } from "node:fs";
import { Budget } from "./budget.js";
import { cannotUnpack } from "./failures.js";
import { FileRange } from "./file-range.js";
import { withoutMacMetadata } from "./mac-metadata.js";
import { readDeb } from "./read-deb.js";
import { isZippedProgram, readSingleFile } from "./read-single-file.js";
import type { Reading } from "./reading.js";
import { foreignFormatOf, formatOf, HEAD_SIZE, isDiskImage, isExecutable } from "./signatures.js";
import { isTar } from "./tar/header-block.js";
import { readTar } from "./tar/read-tar.js";
import { asAlpinePackage, asRootFileSystem } from "./tar/root-file-system.js";
import type { EntryVisitor, ReadOptions } from "./visitor.js";
import { withContent } from "./with-content.js";
import { findDirectory } from "./zip/find-directory.js";

/** Reads an asset of any format, recognised by its content. */
export async function readArchive(file: string, options: ReadOptions, visit: EntryVisitor): Promise<void> {
  options.signal?.throwIfAborted();
  const descriptor = openSync(file, "r");
  try {
    const asset = new FileRange(descriptor, 0, fstatSync(descriptor).size);
    await readAsset(asset, { options, budget: new Budget(options), visit: withoutMacMetadata(visit) });
  } finally {
    closeSync(descriptor);
  }
}

async function readAsset(asset: FileRange, reading: Reading): Promise<void> {
  const { assetName } = reading.options;
  const head = asset.read(0, HEAD_SIZE);
  if (isDiskImage(asset.read(asset.size - 512, 512)))
    throw cannotUnpack("the asset is a macOS disk image (dmg)");
  if (!isTar(head)) {
    if (formatOf(head) === "deb") return readDeb(asset, reading);
    if (isZipToUnpack(asset, head, assetName)) {
      const { readZip } = await import("./zip/read-zip.js");
      return readZip(asset, reading);
    }
  }
  return withContent(asset, reading, async (content) => {
    if (!isTar(await content.peek(HEAD_SIZE))) return readSingleFile(content, reading);
    // Nothing in an .mpf but its name tells it from any other tar.gz.
    const visit = /\.mpf$/i.test(assetName)
      ? asRootFileSystem(reading.visit)
      : asAlpinePackage(reading.visit);
    return readTar(content, { ...reading, visit });
  });
}

/** A zip is read from its end, so anything may precede it. Where it is also a program, the name decides. */
function isZipToUnpack(asset: FileRange, head: Buffer, name: string): boolean {
  const format = formatOf(head);
  if (format === "zip") return !isZippedProgram(name) || !findDirectory(asset);
  if (format || foreignFormatOf(head) || (isExecutable(head) && !/\.zip$/i.test(name))) return false;
  return findDirectory(asset) !== undefined;
}
