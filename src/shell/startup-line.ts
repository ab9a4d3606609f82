import { appendFileSync, mkdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { Context } from "../context/context.js";
import { ClydeError, messageOf } from "../system/error.js";
import { unlessMissing } from "../system/files.js";
import { encodingOf } from "../system/text-file.js";
import { activationLine, activationScriptPath } from "./activation.js";
import type { Shell } from "./shells.js";

/** Whether the file sources this home's script, by our line or by one that the user wrote. */
export function activatesHome({ home, host }: Context, shell: Shell, file: string): boolean {
  const bytes = readBytes(file);
  // Not `decodeText`: a shell reads a file whose comments are in a legacy code page, so we must too.
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const lines = `\n${text.replaceAll("\r\n", "\n")}\n`;
  if (lines.includes(`\n${startupLine({ home }, shell)}\n`)) return true;

  const plain = (code: string): string => code.replace(/["'{}]/g, "").replaceAll("\\", "/");
  const script = activationScriptPath(home, shell);
  const belowHome = relative(host.userHome, script);
  const spellings = [script, `~/${belowHome}`, `$HOME/${belowHome}`];
  const commands = plain(lines.replace(/(^|\s)#.*/g, "$1"));
  return spellings.some((path) => [". ", "source "].some((verb) => commands.includes(verb + plain(path))));
}

/**
 * Appends in place and in the file's own encoding. So its bytes, mode and owner stay, and a symlink or a hard
 * link, as dotfile managers make, is written through.
 */
export function appendActivation(context: Context, shell: Shell, file: string): void {
  const line = startupLine(context, shell);
  const before = readBytes(file);
  // To the other shells, a carriage return would be part of the script's name.
  const newline = shell === "powershell" && before.includes("\r") ? "\r\n" : "\n";
  const encoding = encodingOf(before);
  const text = new TextDecoder(encoding).decode(before);
  const gap = text === "" ? "" : newline.repeat(text.endsWith("\n") ? 1 : 2);
  const added = Buffer.from(
    `${gap}# Tools installed by clyde${newline}${line}${newline}`,
    encoding === "utf-8" ? "utf8" : "utf16le",
  );
  try {
    mkdirSync(dirname(file), { recursive: true });
    appendFileSync(file, encoding === "utf-16be" ? added.swap16() : added);
  } catch (cause) {
    // A full disk may have taken half a line, which the shell would try to run.
    if ((unlessMissing(() => statSync(file))?.size ?? 0) > before.length) truncateSync(file, before.length);
    throw new ClydeError("file-system", `cannot add to ${file}: ${messageOf(cause)}`, {
      hint: `add this line to it yourself: ${line}`,
      cause,
    });
  }
}

/** A plain sh exits when `.` finds no file, which would end a login once the home is deleted. */
function startupLine({ home }: Pick<Context, "home">, shell: Shell): string {
  return `${shell === "sh" ? "command " : ""}${activationLine(home, shell)}`;
}

function readBytes(file: string): Buffer {
  return unlessMissing(() => readFileSync(file)) ?? Buffer.alloc(0);
}
