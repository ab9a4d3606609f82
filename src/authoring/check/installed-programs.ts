import { closeSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { describeProgram, HEAD_SIZE, programKindOf, runsOn } from "../../package/infer/program-kind.js";
import { platformName } from "../../package/platform/platform.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError } from "../../system/error.js";
import { listFolder } from "../../system/files.js";

/** Finds an asset that is filed under the wrong platform, by the headers of the commands, without running them. */
export function requireProgramsForPlatform({ home, host }: Context): void {
  const bin = join(home.prefix, "bin");
  const programs = listFolder(bin).flatMap((name) => {
    const kind = fileStamp(join(bin, name)) && programKindOf(headOf(join(bin, name)));
    return kind && kind.format !== "script" ? [{ name, kind }] : [];
  });
  // One foreign program among native ones is a helper, as a debugger or a cross-compiler has.
  const [first] = programs;
  if (!first || programs.some(({ kind }) => runsOn(kind, host.platform))) return;
  const message = `bin/${first.name} is ${describeProgram(first.kind)}, which ${platformName(host.platform)} cannot run`;
  throw new ClydeError("mapping", message, { hint: "check which platform the asset is listed under" });
}

function headOf(file: string): Buffer {
  const head = Buffer.alloc(HEAD_SIZE);
  const descriptor = openSync(file, "r");
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}
