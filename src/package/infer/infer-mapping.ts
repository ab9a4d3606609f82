import { ClydeError } from "../../system/error.js";
import type { FileMap } from "../definition/definition.js";
import { parentOf } from "../mapping/relative-path.js";
import { type Platform, parsePlatform, platformName } from "../platform/platform.js";
import { repositoryNameOf } from "../repository-name.js";
import type { ExtraFile, Resolution } from "../resolution.js";
import { type AssetFile, depthOf, filesOf, type ListedEntry } from "./asset-files.js";
import {
  type Command,
  commandNameOf,
  findCommands,
  isProgram,
  withoutBundledRuntimes,
} from "./find-commands.js";
import { launchersFor } from "./launcher.js";
import { describeProgram, runsOn } from "./program-kind.js";
import {
  completionPathOf,
  docFolderOf,
  isAside,
  isCompletion,
  isDocument,
  manFolderOf,
  mayBeScriptData,
} from "./side-files.js";
import { INFERENCE_VERSION } from "./version.js";

export interface InferredMapping {
  strip: number;
  files: FileMap;
  /** For a tool that keeps its tree in `opt/NAME`: the launchers that go to `bin`, and their content. */
  extraFiles: FileMap;
  extraContent: ExtraFile[];
  /** The main one first, without extension. */
  commands: string[];
  /** The positions of the entries that are programs, whatever mode the archive gave them. */
  programs: number[];
}

const SAMPLE = /\.(ya?ml|toml|json|conf|cfg|ini|example|sample|png|svg|ico|gif|sh|ps1)$/i;
const MAX_LISTED = 10;

export interface InferenceOptions {
  /** The repository's name, where the package goes by another. */
  project?: string;
  /** An earlier `INFERENCE_VERSION`, as a lock may have. */
  rules?: number | undefined;
}

/** The mapping for a resolution whose rule says to infer one. */
export function inferMappingOf(
  entries: readonly ListedEntry[],
  { name, platform, origin, infer }: Resolution,
): InferredMapping {
  const project = origin.kind === "forge" ? repositoryNameOf(origin.project) : name;
  return inferMapping(entries, name, parsePlatform(platform), { project, rules: infer });
}

/** Works out how to install an asset from what it holds. `name` is the package's. */
export function inferMapping(
  entries: readonly ListedEntry[],
  name: string,
  platform: Platform,
  { project = name, rules = INFERENCE_VERSION }: InferenceOptions = {},
): InferredMapping {
  const { strip, files } = filesOf(entries);
  const isLone = entries.some((entry) => entry.kind === "file" && entry.lone);
  const found = isLone ? loneCommand(files, project, platform) : findCommands(files, project, platform);
  const kept = rules < 2 ? found : withoutBundledRuntimes(found, project);
  const commands = renamed(kept, project, name);
  if (commands.length === 0) throw noCommand(files, platform);
  const names = commands.map((command) => command.name);
  const programs = files.filter(isProgram).concat(commands.map(({ file }) => file));
  const mapping = {
    strip,
    extraFiles: {},
    extraContent: [],
    commands: names,
    programs: programs.map(({ entry }) => entry),
  };
  if (isLone) return { ...mapping, files: { "${asset_name}": `bin/${names[0]}\${exe_ext}` } };

  const others = files.filter((file) => !commands.some((command) => command.file === file));
  // The man pages and completions of a renamed command are for its old name, which another package may have.
  const isRenamed = commands.some((command) => !kept.includes(command));
  const sides = sideEntries(isRenamed ? others.filter(isDocument) : others, names);
  if (!others.some((file) => isNeededAtRunTime(file, commands, platform))) {
    const inBin = commands.map(binEntry);
    return {
      ...mapping,
      files: Object.fromEntries([...inBin, ...sides, ...docEntries(others)]),
    };
  }
  const extraContent = commands.flatMap((command) =>
    launchersFor(command.name, `opt/${name}/${command.file.path}`, platform),
  );
  return {
    ...mapping,
    files: Object.fromEntries([[".", `opt/${name}/`], ...sides]),
    extraFiles: Object.fromEntries(extraContent.map(({ path }) => [path, "bin/"])),
    extraContent,
  };
}

/** The command that has the repository's name takes the package's, so that two of one name can be installed. */
function renamed(commands: Command[], project: string, name: string): Command[] {
  if (commands.some((command) => command.name.toLowerCase() === name.toLowerCase())) return commands;
  return commands.map((command) => (command.name.toLowerCase() === project ? { ...command, name } : command));
}

function loneCommand([file]: readonly AssetFile[], project: string, platform: Platform): Command[] {
  if (!file?.start || (file.program && !runsOn(file.program, platform))) return [];
  const own = commandNameOf(file.name.replace(/\.(py|pyz|pl|rb|phar|js|run|com)$/, ""));
  const isUsable =
    own !== undefined && /^\w[\w.+-]*$/.test(own) && own.toLowerCase() !== project.toLowerCase();
  return [{ file, name: isUsable ? own : project }];
}

/** In doubt, yes: a whole tree always works, while a command parted from its files does not. */
export function isNeededAtRunTime(
  file: AssetFile,
  commands: readonly Command[],
  platform: Platform,
): boolean {
  const allCompiled = commands.every(({ file: { program } }) => program && program.format !== "script");
  const names = commands.map(({ name }) => name);
  if (!allCompiled && mayBeScriptData(file) && !completionPathOf(file, names)) return true;
  if (isDocument(file) || docFolderOf(file) || isAside(file) || manFolderOf(file) || isCompletion(file))
    return false;
  if (/^_[^.]+$/.test(file.name) && !file.program && depthOf(file) === 1) return false;
  if (isProgram(file) && (file.program ? !runsOn(file.program, platform) : platform.os !== "windows"))
    return false;
  return !(allCompiled && ((depthOf(file) === 1 && SAMPLE.test(file.name)) || file.path.startsWith("etc/")));
}

/** With `exe_ext`, so that the same line serves every platform. */
function binEntry({ name, file }: Command): [string, string] {
  const batch = /\.(cmd|bat)$/i.exec(file.name)?.[0];
  if (batch) return [file.path, `bin/${name}${batch}`];
  const portable = file.name === name || file.name === `${name}.exe`;
  const source = portable ? `${file.path.replace(/\.exe$/, "")}\${exe_ext}` : file.path;
  return [source, portable ? "bin/" : `bin/${name}\${exe_ext}`];
}

/** Man pages, completions and top-level docs. Of two files for one place, the first is taken. */
export function sideEntries(files: readonly AssetFile[], commands: readonly string[]): [string, string][] {
  const byPlace = new Map<string, [string, string]>();
  for (const file of files.filter(({ path }) => !path.includes("${"))) {
    const folder = manFolderOf(file) ?? (isDocument(file) ? "${doc_dir}" : undefined);
    const destination = folder ?? completionPathOf(file, commands);
    const place = `${destination}${folder ? file.name : ""}`.toLowerCase();
    if (destination && !byPlace.has(place)) byPlace.set(place, [file.path, destination]);
  }
  return [...byPlace.values()];
}

/** The content of doc folders, without what is installed elsewhere or would land on a top-level doc. */
export function docEntries(files: readonly AssetFile[]): [string, string][] {
  const taken = new Set(files.filter(isDocument).map(({ name }) => name.toLowerCase()));
  return files.flatMap((file): [string, string][] => {
    const folder = docFolderOf(file);
    const rest = file.path.slice(`${folder}/`.length);
    if (!folder || manFolderOf(file) || isCompletion(file) || file.path.includes("${")) return [];
    if ([rest, rest.split("/")[0] ?? ""].some((path) => taken.has(path.toLowerCase()))) return [];
    taken.add(rest.toLowerCase());
    return [[file.path, `\${doc_dir}${parentOf(rest) && `${parentOf(rest)}/`}`]];
  });
}

function noCommand(files: readonly AssetFile[], platform: Platform): ClydeError {
  const foreign = files.find(({ program }) => program && !runsOn(program, platform));
  const paths = files.toSorted((a, b) => depthOf(a) - depthOf(b)).map(({ path }) => path);
  const more = paths.length > MAX_LISTED ? [`and ${paths.length - MAX_LISTED} more`] : [];
  const detail = foreign?.program
    ? `${foreign.path} is ${describeProgram(foreign.program)}`
    : `it holds ${[...paths.slice(0, MAX_LISTED), ...more].join(", ") || "nothing"}`;
  return new ClydeError("mapping", `the asset has no command for ${platformName(platform)}: ${detail}`, {
    hint: "choose another asset with --asset, or write a package file that maps its files",
  });
}
