import { parentOf } from "../mapping/relative-path.js";
import type { Platform } from "../platform/platform.js";
import { firstPlatformWord } from "../platform/platform-words.js";
import { type AssetFile, depthOf } from "./asset-files.js";
import { runsOn } from "./program-kind.js";
import { isAside, isCompletion, isDocument } from "./side-files.js";

export interface Command {
  /** As the user types it. */
  name: string;
  file: AssetFile;
}

const LIBRARY = /\.(so(\.\d+)*|dylib|dll|node|a|o|lib|pyd|jnilib|bundle|snapshot|debug|wasm)$/i;
const WINDOWS_PROGRAM = /\.(exe|cmd|bat)$/i;
const DROPPED_EXTENSION = /\.(exe|cmd|bat|sh|bin|appimage)$/i;
const RUNTIME =
  /^(node|nodejs|npm|npx|corepack|bun|deno|dart|javaw?|python[3w]?|pip3?|ruby|perl|php|lua|luajit|dotnet)$/i;
/** Such a name is safe in a mapping, a shell script and a batch file. */
const PLAIN_NAME = /^\w[\w.+-]*$/;

/** Executable code that is not a library, for whatever platform. */
export function isProgram(file: AssetFile): boolean {
  const executable = file.program !== undefined || WINDOWS_PROGRAM.test(file.name);
  return executable && !LIBRARY.test(file.name) && !isAside(file) && !isCompletion(file);
}

/** The programs that belong in `bin`, the one named after the project first. */
export function findCommands(files: readonly AssetFile[], project: string, platform: Platform): Command[] {
  const runnable = runnableFiles(files, platform).map((file) => ({
    file,
    name: commandNameOf(file.name) ?? project,
  }));
  const isNamesake = ({ name }: Command): boolean => name.toLowerCase() === project.toLowerCase();
  const isInBin = ({ file }: Command): boolean => /(^|\/)(s?bin|Contents\/MacOS)$/.test(parentOf(file.path));
  const obvious = runnable.filter((command) => isNamesake(command) || isInBin(command));
  const top = shallowest(
    obvious.length > 0 ? obvious : runnable.filter(({ file }) => !isHelper(file) || depthOf(file) === 1),
  );
  const folders = new Set(top.flatMap(({ file }) => [parentOf(file.path), "bin"]));
  const near = runnable.filter(({ file }) => folders.has(parentOf(file.path)));
  const proper = near.filter((command) => isNamesake(command) || !isHelper(command.file));
  const rank = (command: Command): number =>
    (isNamesake(command) ? 0 : 4) +
    (isInBin(command) ? 0 : 2) +
    (/\.(cmd|bat|sh)$/i.test(command.file.name) ? 1 : 0);
  const commands = new Map<string, Command>();
  for (const command of (proper.length > 0 ? proper : near).sort((a, b) => rank(a) - rank(b))) {
    const key = command.name.toLowerCase();
    if (!commands.has(key) && PLAIN_NAME.test(command.name)) commands.set(key, command);
  }
  return [...commands.values()];
}

/** A runtime that comes with the project's own command would hide the user's. A runtime keeps all its commands. */
export function withoutBundledRuntimes(commands: readonly Command[], project: string): Command[] {
  const own = commands.filter(({ name }) => !RUNTIME.test(name));
  const isTool = own.length === 1 || own.some(({ name }) => name.toLowerCase() === project.toLowerCase());
  return isTool && !RUNTIME.test(project) ? own : [...commands];
}

/** `yq_linux_amd64` is `yq`. `undefined` when the name is only a platform or a number. */
export function commandNameOf(fileName: string): string | undefined {
  const name = fileName.replace(DROPPED_EXTENSION, "");
  const platform = firstPlatformWord(name);
  // A cross compiler, such as `arm-none-eabi-gcc`, leads with its target.
  if (platform === 0 && /-(eabi|elf|gnu|musl|mingw32)-[a-z]/.test(name)) return name;
  const bare = name
    .slice(0, platform < 0 ? undefined : platform)
    .replace(/(^|[-_.])v?\d+\.\d+.*|[-_. ]+$/g, "");
  return /^\d*$/.test(bare) ? undefined : bare;
}

function runnableFiles(files: readonly AssetFile[], platform: Platform): AssetFile[] {
  const isWindows = platform.os === "windows";
  const usable = files.filter(({ path }) => !path.includes("${"));
  const runnable = usable.filter(
    (file) =>
      isProgram(file) &&
      WINDOWS_PROGRAM.test(file.name) === isWindows &&
      (!file.program || runsOn(file.program, platform)),
  );
  // With binaries for other platforms only, a script beside them is no reason to go on.
  const binaries = usable.filter(
    (file) => isProgram(file) && file.program && file.program.format !== "script",
  );
  const hasOwnBinary = binaries.some(({ program }) => program && runsOn(program, platform));
  if (!hasOwnBinary && binaries.length > 0 && runnable.every(({ name }) => name.endsWith(".sh"))) return [];
  if (runnable.length > 0 || isWindows) return runnable;
  // A script needs no first line to run.
  return usable.filter(
    (file) => file.mode & 0o100 && !file.name.includes(".") && !isDocument(file) && !isAside(file),
  );
}

/** A script such as "release.sh" is as a rule for the project's own use. */
function isHelper({ name }: AssetFile): boolean {
  return /\.(sh|py|pl|rb|js|ps1)$/.test(name);
}

function shallowest(commands: readonly Command[]): Command[] {
  const least = commands.reduce(
    (depth, { file }) => Math.min(depth, depthOf(file)),
    Number.POSITIVE_INFINITY,
  );
  return commands.filter(({ file }) => depthOf(file) === least);
}
