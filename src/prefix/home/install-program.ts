import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Context } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { inspect, listFolder, removeTree, uniqueSuffix, writeIfChanged } from "../../system/files.js";
import { copyEntry, isSameFile, linkOrCopy, moveFile } from "../../system/move-file.js";
import { BUILD_ID, isStandalone, programFolder } from "../../system/program.js";
import { sha256OfFile } from "../../system/sha256.js";
import { IS_WINDOWS } from "../../system/windows.js";
import { cmdLauncher, shLauncher } from "../launchers.js";
import { isProgramFile } from "../own-files.js";

const COMMANDS = ["clyde", "clydetools"];
const LARGEST_LAUNCHER = 1 << 16;

interface Installation {
  /** File names in `bin`. */
  commands: string[];
  changed: boolean;
}

/**
 * Copies the running program into the home, so that it outlives the clone or the download that it ran from.
 * What is already right is left untouched. The caller holds the mutex.
 */
export function installProgram(context: Context): void {
  const { home } = context;
  const bin = join(home.prefix, "bin");
  const previous = copyInUse(home, bin);
  const { commands, changed } = isStandalone() ? installExecutables(home, bin) : installScripts(context, bin);
  // On Windows the two kinds of clyde have different file names, and the old kind could hide the new.
  for (const name of IS_WINDOWS ? listFolder(bin) : []) {
    if (isProgramFile(`bin/${name}`) && !commands.includes(name))
      viaTemporary(home, (temporary) => moveFile(join(bin, name), temporary));
  }
  if (!changed) return;
  // The copy just replaced stays until the next replacement, since a clyde may be running from it.
  const kept = [previous, copyInUse(home, bin)];
  for (const name of listFolder(home.program)) if (!kept.includes(name)) removeTree(join(home.program, name));
}

function installExecutables(home: HomeLayout, bin: string): Installation {
  const commands = COMMANDS.map((command) => (IS_WINDOWS ? `${command}.exe` : command));
  const [clyde, clydetools] = commands.map((name) => join(bin, name)) as [string, string];
  const changed = placeCopy(home, process.execPath, clyde, copyExecutable);
  // The executable goes by its own name, and macOS may report either name of a hard-linked file.
  placeCopy(home, clyde, clydetools, process.platform === "darwin" ? copyEntry : linkOrCopy);
  return { commands, changed };
}

function installScripts({ home, host }: Context, bin: string): Installation {
  const folder = join(home.program, BUILD_ID);
  for (const name of listFolder(programFolder())) {
    // index.cjs is the library, which the commands do not use.
    if (/\.(cjs|json|cache)$/.test(name) && name !== "index.cjs")
      placeCopy(home, join(programFolder(), name), join(folder, name), copyEntry);
  }
  const launchers = new Map<string, string>();
  for (const command of COMMANDS) {
    const script = join(folder, `${command}.cjs`);
    // On Windows, this one is for Git Bash.
    launchers.set(command, shLauncher(process.execPath, script));
    if (IS_WINDOWS)
      launchers.set(`${command}.cmd`, cmdLauncher(process.execPath, relative(bin, script), host.env));
  }
  const written = [...launchers].map(([name, text]) =>
    writeIfChanged(join(bin, name), text, { mode: 0o755 }),
  );
  return { commands: [...launchers.keys()], changed: written.includes(true) };
}

/** The folder of scripts that the launcher starts. */
function copyInUse(home: HomeLayout, bin: string): string | undefined {
  const launcher = join(bin, "clyde");
  const stats = inspect(launcher);
  if (!stats?.isFile() || stats.size > LARGEST_LAUNCHER) return undefined;
  const text = readFileSync(launcher, "utf8");
  return listFolder(home.program).find((name) => text.includes(join(name, "clyde.cjs")));
}

/** Tells whether it had to. */
function placeCopy(home: HomeLayout, source: string, target: string, copy: typeof copyEntry): boolean {
  if (isCopyOf(source, target)) return false;
  mkdirSync(dirname(target), { recursive: true });
  viaTemporary(home, (temporary) => {
    copy(source, temporary);
    moveFile(temporary, target);
  });
  return true;
}

function isCopyOf(source: string, target: string): boolean {
  const stats = inspect(target);
  if (!stats?.isFile() || stats.size !== inspect(source)?.size) return false;
  return isSameFile(source, target) || sha256OfFile(source) === sha256OfFile(target);
}

function copyExecutable(from: string, to: string): void {
  copyEntry(from, to);
  chmodSync(to, 0o755);
}

/** In the home's top folder, where the next holder of the mutex clears what a killed process left. */
function viaTemporary(home: HomeLayout, use: (path: string) => void): void {
  const folder = join(home.root, `program.${uniqueSuffix()}.tmp`);
  mkdirSync(folder);
  try {
    use(join(folder, "file"));
  } finally {
    removeTree(folder);
  }
}
