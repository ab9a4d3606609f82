import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import type { Context } from "../context/context.js";
import { homeLayout } from "../context/home-layout.js";
import { ClydeError, messageOf } from "../system/error.js";
import { unlessMissing } from "../system/files.js";
import { encodingOf } from "../system/text-file.js";
import { activationLine, activationScriptPath } from "./activation.js";
import { quoteForFish, quoteForNu, quoteForPowerShell, quoteForSh } from "./quote.js";
import type { Shell } from "./shells.js";

/** Whether the file sources this home's script, by our line or by one that the user wrote. */
export function activatesHome({ home, host }: Context, shell: Shell, file: string): boolean {
  const bytes = readBytes(file);
  // Not `decodeText`: a shell reads a file whose comments are in a legacy code page, so we must too.
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const lines = `\n${text.replaceAll("\r\n", "\n")}\n`;
  if (lines.includes(`\n${startupLine({ home, host }, shell)}\n`)) return true;

  const plain = (code: string): string => code.replace(/["'{}]/g, "").replaceAll("\\", "/");
  const isLinked = home.root === host.defaultHome && existsSync(host.formerHome);
  const homes = [home, ...(isLinked ? [homeLayout(host.formerHome)] : [])];
  const commands = plain(lines.replace(/(^|\s)#.*/g, "$1"));
  return homes.some((layout) => {
    if (lines.includes(`\n${activationLine(layout, shell)}\n`)) return true;
    const script = activationScriptPath(layout, shell);
    const belowHome = relative(host.userHome, script);
    const spellings = [script, `~/${belowHome}`, `$HOME/${belowHome}`];
    return spellings.some((path) => [". ", "source "].some((verb) => commands.includes(verb + plain(path))));
  });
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

/** Start-up files are shared between machines, so the line suits any user name and is silent without the home. */
function startupLine({ home, host }: Pick<Context, "home" | "host">, shell: Shell): string {
  const script = activationScriptPath(home, shell);
  const below = belowFolder(host.userHome, script);
  switch (shell) {
    case "fish": {
      const path = below ? `$HOME/${quoteForFish(below)}` : quoteForFish(script);
      return `if test -r ${path}; source ${path}; end`;
    }
    case "powershell": {
      const path = below ? `(Join-Path $HOME ${quoteForPowerShell(below)})` : quoteForPowerShell(script);
      return `if (Test-Path -LiteralPath ${path}) { . ${path} }`;
    }
    case "nu": {
      // nushell sources as it parses, so the choice has to be inside the argument.
      const path = quoteForNu(below ? `~/${below}` : script);
      return `source (if (${path} | path exists) { ${path} } else { null })`;
    }
    default: {
      const path = below ? `"$HOME"/${quoteForSh(below)}` : quoteForSh(script);
      return `if [ -r ${path} ]; then . ${path}; fi`;
    }
  }
}

/** With slashes; `undefined` for a path outside the folder. */
function belowFolder(folder: string, path: string): string | undefined {
  const below = relative(folder, path).replaceAll(sep, "/");
  return isAbsolute(below) || below.startsWith("../") ? undefined : below;
}

function readBytes(file: string): Buffer {
  return unlessMissing(() => readFileSync(file)) ?? Buffer.alloc(0);
}
