import { readFileSync } from "node:fs";
import type { StagedPackage } from "../../prefix/stage/stage-package.js";
import type { StagingArea } from "../../prefix/stage/staging-area.js";
import { forPosixShell, quoteForSh } from "../../shell/quote.js";

type StagedFile = StagedPackage["files"][number];

const LARGEST_LAUNCHER = 1 << 16;
const SHELL_LINE = /^#![^\n]*\b(?:ba|da|a|k|z)?sh\b[^\n]*\n/;

/**
 * A launcher finds its tree through CLYDE_INST_DIR, which must go on naming the user's prefix for the user's own
 * launchers. So an environment gets a copy that sets the variable for itself.
 */
export function bindLauncher(area: StagingArea, file: StagedFile, prefix: string): StagedFile {
  const { record } = file;
  const isBatch = /^bin\/[^/]+\.(cmd|bat)$/i.test(record.path);
  if ("link" in record || record.size > LARGEST_LAUNCHER || !(isBatch || record.mode & 0o111)) return file;
  const content = readFileSync(file.staged);
  if (!content.includes("CLYDE_INST_DIR")) return file;
  const start = isBatch ? 0 : SHELL_LINE.exec(content.toString("latin1"))?.[0].length;
  if (start === undefined) return file;
  const line = isBatch
    ? '@setlocal\r\n@set "CLYDE_INST_DIR=%~dp0.."\r\n'
    : `export CLYDE_INST_DIR=${quoteForSh(forPosixShell(prefix))}\n`;
  let bound = file;
  const sink = area.write(record.mode, undefined, ({ staged, ...written }) => {
    bound = { record: { path: record.path, ...written }, staged };
  });
  sink.write(Buffer.concat([content.subarray(0, start), Buffer.from(line), content.subarray(start)]));
  sink.end();
  return bound;
}
