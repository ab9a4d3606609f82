import { ClydeError } from "../system/error.js";
import type { ChunkReader } from "./chunk-reader.js";
import { cannotUnpack, damaged, truncated } from "./failures.js";
import type { Reading } from "./reading.js";
import {
  endsInMagicNumber,
  foreignFormatOf,
  formatOf,
  HEAD_SIZE,
  isExecutable,
  isWebPage,
} from "./signatures.js";

const ARCHIVE_NAME = /\.(tar|t[gx]z|tbz2?|tzst|zip|deb|apk|mpf)$/i;
const ZIPPED_PROGRAM_NAME = /\.(jar|war|pyz)$/i;

/** Whether a zip of this name is a program that runs as it is. */
export function isZippedProgram(name: string): boolean {
  return ZIPPED_PROGRAM_NAME.test(name);
}

/** Reads an asset that is no archive: a bare executable or script, or one that was compressed alone. */
export async function readSingleFile(
  content: ChunkReader,
  { options, budget, visit }: Reading,
): Promise<void> {
  const problem = problemWith(await content.peek(HEAD_SIZE), options.assetName);
  if (problem) throw problem;
  budget.addEntries(1);
  const sink = visit({ kind: "file", path: options.assetName, mode: 0o755, lone: true });
  await content.pass(Number.POSITIVE_INFINITY, (part) => {
    budget.addContent(part.length);
    sink?.write(part);
  });
  sink?.end();
}

/** Any bytes make a file, so this is the last chance to notice that they are not the tool. */
function problemWith(head: Buffer, name: string): ClydeError | undefined {
  if (isExecutable(head)) return undefined;
  if (head.length === 0) return damaged("it is empty");
  if (endsInMagicNumber(head)) return truncated("header");
  const foreign = foreignFormatOf(head);
  if (foreign) return cannotUnpack(`the asset is ${foreign}`);
  const inner = formatOf(head);
  if (inner && !isZippedProgram(name))
    return cannotUnpack(`the asset is a ${inner} file that was compressed again`);
  if (isWebPage(head) && !/\.html?$/i.test(name)) {
    return new ClydeError("archive", "the asset is a web page, not a tool", {
      hint: "its URL probably leads to a download, login or error page; use the address of the file itself",
    });
  }
  if (!ARCHIVE_NAME.test(name)) return undefined;
  return damaged(`"${name}" is named like an archive, but is truncated or in no known format`);
}
