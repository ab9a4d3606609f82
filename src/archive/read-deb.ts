import { cannotUnpack, corrupt, damaged, truncated } from "./failures.js";
import type { FileRange } from "./file-range.js";
import type { Reading } from "./reading.js";
import { foreignFormatOf, HEAD_SIZE } from "./signatures.js";
import { isTar } from "./tar/header-block.js";
import { readTar } from "./tar/read-tar.js";
import { asRootFileSystem } from "./tar/root-file-system.js";
import { withContent } from "./with-content.js";

const MAGIC_SIZE = 8;
const HEADER_SIZE = 60;

/** Reads the files of a Debian package. Its control archive, with the scripts, is never opened. */
export function readDeb(deb: FileRange, reading: Reading): Promise<void> {
  return withContent(dataMemberOf(deb), reading, async (content) => {
    const head = await content.peek(HEAD_SIZE);
    const foreign = isTar(head) ? undefined : foreignFormatOf(head);
    if (foreign) throw cannotUnpack(`the data of the Debian package is ${foreign}`);
    await readTar(content, { ...reading, visit: asRootFileSystem(reading.visit) });
  });
}

/** A .deb is an `ar` archive: a text header before each member, and members at even offsets. */
function dataMemberOf(deb: FileRange): FileRange {
  for (let offset = MAGIC_SIZE; offset !== deb.size; ) {
    const header = deb.read(offset, HEADER_SIZE).toString("latin1");
    if (header.length < HEADER_SIZE) throw truncated("deb");
    if (!/^\d+ *`\n$/.test(header.slice(48))) throw corrupt("deb");
    const size = Number.parseInt(header.slice(48), 10);
    const member = deb.slice(offset + HEADER_SIZE, size);
    if (member.size < size) throw truncated("deb");
    if (header.startsWith("data.tar")) return member;
    offset += HEADER_SIZE + size + (size % 2);
  }
  throw damaged("the Debian package is truncated, or has no data archive");
}
