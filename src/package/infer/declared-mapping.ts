import { posix } from "node:path";
import { ClydeError } from "../../system/error.js";
import { fileMapOf } from "../mapping/file-map.js";
import { baseNameOf, joinPaths, parentOf, pathBelow } from "../mapping/relative-path.js";
import { parsePlatform } from "../platform/platform.js";
import type { Resolution } from "../resolution.js";
import { type AssetFile, depthOf, filesOf, type ListedEntry } from "./asset-files.js";
import { type Command, isProgram } from "./find-commands.js";
import { docEntries, type InferredMapping, isNeededAtRunTime, sideEntries } from "./infer-mapping.js";
import { launchersFor } from "./launcher.js";

interface DeclaredCommand extends Command {
  /** As declared, before any wrapping folder is stripped. */
  source: string;
  /** In `bin`, with its extension. */
  fileName: string;
}

const MAX_LISTED = 10;
/** Deeper in a large tree, what looks like a man page or a completion script is as a rule the tool's own data. */
const MAX_SIDE_DEPTH = 4;

/**
 * Completes a mapping that names only the commands, and perhaps the folder that goes to `opt`. What the asset holds
 * decides whether the tree is kept, and which man pages and completions there are.
 */
export function completeMapping(
  entries: readonly ListedEntry[],
  { name, files: declared, platform: target }: Resolution,
): InferredMapping {
  const platform = parsePlatform(target);
  const { strip, files } = filesOf(entries);
  const isLone = entries.some((entry) => entry.kind === "file" && entry.lone);
  const lines = Object.entries(declared).map(([source, to]) => ({ source: posix.normalize(source), to }));
  const commands = lines
    .filter(({ to }) => to.startsWith("bin/"))
    .map(({ source, to }): DeclaredCommand => {
      const fileName = baseNameOf(to);
      const command = platform.os === "windows" ? fileName.replace(/\.\w+$/, "") : fileName;
      return { name: command, fileName, source, file: (isLone && files[0]) || fileAt(source, files) };
    })
    // A lock does not keep the declared order.
    .sort((a, b) => Number(b.name === name) - Number(a.name === name) || (a.name < b.name ? -1 : 1));
  const names = commands.map((command) => command.name);
  const programs = [...files.filter(isProgram), ...commands.map(({ file }) => file)].map(
    ({ entry }) => entry,
  );
  const mapping = { strip, extraFiles: {}, extraContent: [], commands: names, programs };

  const others = files.filter((file) => !commands.some((command) => command.file === file));
  const home = lines.find(({ to }) => to.startsWith("opt/"))?.source;
  if (home === undefined && !others.some((file) => isNeededAtRunTime(file, commands, platform))) {
    const inBin = commands.map(({ file, fileName }): [string, string] => [file.path, `bin/${fileName}`]);
    return { ...mapping, files: fileMapOf([...inBin, ...sideEntries(others, names), ...docEntries(others)]) };
  }

  const root = home === undefined ? "" : rootOf(home, commands[0] as DeclaredCommand);
  const inTree = (path: string): string => `opt/${name}/${pathBelow(root, path) ?? path}`;
  const copies: [string, string][] = [];
  const extraContent = commands.flatMap((command) => {
    const target = ownFileOf(command, commands, files);
    if (!files.some(({ path }) => path === target)) copies.push([command.file.path, inTree(target)]);
    return launchersFor(command.name, inTree(target), platform);
  });
  const near = others.filter(
    (file) =>
      depthOf(file) === 1 ||
      (depthOf(file) <= MAX_SIDE_DEPTH + depthOfPath(root) && /man|doc|complet/i.test(file.path)),
  );
  return {
    ...mapping,
    files: fileMapOf([[root || ".", `opt/${name}/`], ...copies, ...sideEntries(near, names)]),
    extraFiles: Object.fromEntries(extraContent.map(({ path }) => [path, "bin/"])),
    extraContent,
  };
}

/** The files are without their wrapping folders, which the source still has. A `.exe` may have been assumed. */
function fileAt(source: string, files: readonly AssetFile[]): AssetFile {
  for (const wanted of [source, source.replace(/\.exe$/, "")]) {
    for (const fold of [(path: string) => path, (path: string) => path.toLowerCase()]) {
      const matching = files.filter(({ path }) => `/${fold(wanted)}`.endsWith(`/${fold(path)}`));
      const [deepest] = matching.sort((a, b) => depthOf(b) - depthOf(a));
      if (deepest) return deepest;
    }
  }
  const paths = files.toSorted((a, b) => depthOf(a) - depthOf(b)).map(({ path }) => path);
  const more = paths.length > MAX_LISTED ? ` and ${paths.length - MAX_LISTED} more` : "";
  const held = paths.slice(0, MAX_LISTED).join(", ") || "nothing";
  throw new ClydeError("mapping", `the asset has no file "${source}": it holds ${held}${more}`, {
    hint: "run `clyde update` and try again; if it persists, tell the registry's maintainers",
  });
}

/** Where the declared home is once the wrapping folders are gone. */
function rootOf(home: string, { source, file }: DeclaredCommand): string {
  const below = depthOfPath(pathBelow(home, source) ?? source);
  return file.path.split("/").slice(0, -below).join("/");
}

/** A program that is several commands tells them apart by the name that it runs under, so each gets a copy. */
function ownFileOf(
  command: DeclaredCommand,
  commands: readonly Command[],
  files: readonly AssetFile[],
): string {
  const { file, fileName } = command;
  const isShared = commands.some((other) => other !== command && other.file === file);
  const beside = joinPaths(parentOf(file.path), fileName);
  const isFree = files.every((other) => other.path !== beside || other.entry === file.entry);
  return isShared && isFree ? beside : file.path;
}

function depthOfPath(path: string): number {
  return path === "" ? 0 : path.split("/").length;
}
