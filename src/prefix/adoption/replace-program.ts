import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Context } from "../../context/context.js";
import { PREFIX_FOLDER } from "../../context/home-layout.js";
import { parentOf } from "../../package/mapping/relative-path.js";
import { fileStamp } from "../../system/derived-file.js";
import { listFolder, removeFolderIfEmpty, removeTree, uniqueSuffix } from "../../system/files.js";
import { moveFile } from "../../system/move-file.js";
import { sha256OfFile } from "../../system/sha256.js";
import { furnishHome } from "../home/create-home.js";
import { isProgramFile, PROGRAM_FILE_FOLDERS } from "../own-files.js";
import { inPrefix } from "../ownership.js";
import { backupFolder, hasBackup, rustProgramPath } from "./rust-clyde.js";

/** Puts this program in the place of the Rust Clyde, whose package has these `files`. Safe to run again. */
export function replaceRustProgram(context: Context, files: readonly string[]): void {
  const { home } = context;
  const tools = rustProgramPath(context).replace("clyde", "clydetools");
  const locations = [...new Set([rustProgramPath(context), tools, ...files])].map(inPrefix);
  const scripts = listFolder(home.scripts).map((name) => relative(home.root, join(home.scripts, name)));
  if (!hasBackup(context)) backUp(context, [...locations, ...scripts]);
  furnishHome(context);
  // What was not just overwritten: its documents and, on Windows, an .exe that would shadow our launcher.
  for (const location of locations) {
    const [file, copy] = [join(home.root, location), join(backupFolder(context), location)];
    if (fileStamp(file) && fileStamp(copy) && sha256OfFile(file) === sha256OfFile(copy)) rmSync(file);
  }
  removeFolderIfEmpty(join(home.prefix, "share", "doc", "clyde"));
}

/** The reverse of `replaceRustProgram`, but that the backup stays. Safe to run again. */
export function restoreRustProgram(context: Context): void {
  const { home } = context;
  for (const folder of PROGRAM_FILE_FOLDERS) {
    for (const name of listFolder(join(home.prefix, folder)))
      if (isProgramFile(`${folder}/${name}`)) removeTree(join(home.prefix, folder, name));
    for (let path = folder; path.startsWith("share"); path = parentOf(path))
      removeFolderIfEmpty(join(home.prefix, path));
  }
  removeTree(home.scripts);
  cpSync(backupFolder(context), home.root, { recursive: true });
}

/** The backup appears whole or not at all. */
function backUp(context: Context, locations: readonly string[]): void {
  const backup = backupFolder(context);
  const temporary = `${backup}.${uniqueSuffix()}.tmp`;
  mkdirSync(join(temporary, PREFIX_FOLDER), { recursive: true });
  for (const location of locations) {
    const source = join(context.home.root, location);
    if (!fileStamp(source)) continue;
    mkdirSync(dirname(join(temporary, location)), { recursive: true });
    copyFileSync(source, join(temporary, location));
  }
  if (existsSync(backup)) moveFile(backup, `${backup}.before-${Date.now()}`);
  moveFile(temporary, backup);
}
