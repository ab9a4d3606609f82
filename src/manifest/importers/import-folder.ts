import { join } from "node:path";
import { variableRefusal } from "../../package/variable-name.js";
import { fileStamp } from "../../system/derived-file.js";
import { messageOf } from "../../system/error.js";
import { readTextFile } from "../../system/text-file.js";
import { entryKey } from "../manifest.js";
import {
  type ImportedItem,
  type ImportedTool,
  type ImportedVariable,
  type LeftOut,
  leftOut,
} from "./importer.js";
import { IMPORTERS } from "./importers.js";

/** Each with the file that it comes from. */
export interface Imports {
  tools: (ImportedTool & { file: string })[];
  variables: (ImportedVariable & { file: string })[];
  leftOut: (LeftOut & { file: string })[];
}

/** All that other managers' files in a folder say. One that cannot be read is left out, and stops no other. */
export function importFrom(folder: string, maxBytes: number): Imports {
  const imports: Imports = { tools: [], variables: [], leftOut: [] };
  for (const { files, read } of IMPORTERS) {
    for (const file of files) {
      try {
        if (!fileStamp(join(folder, file))) continue;
        for (const item of read(readTextFile(join(folder, file), maxBytes), file)) take(imports, item, file);
      } catch (error) {
        take(imports, leftOut("the whole file", messageOf(error).split("\n")[0] as string), file);
      }
    }
  }
  return imports;
}

function take(imports: Imports, item: ImportedItem, file: string): void {
  const leave = (what: string, reason: string): void => {
    imports.leftOut.push({ ...leftOut(what, reason), file });
  };
  if (item.kind === "left-out") leave(item.what, item.reason);
  else if (item.kind === "tool") {
    const key = entryKey(item.locator);
    const first = imports.tools.find(({ locator }) => entryKey(locator) === key);
    if (!first) imports.tools.push({ ...item, file });
    else if (first.requirement !== item.requirement)
      leave(`${key} ${item.requirement}`, `${first.file} asks for ${first.requirement}`);
  } else {
    const first = imports.variables.find(({ name }) => name === item.name);
    const refusal = variableRefusal(item.name, item.value);
    if (refusal) leave(`env.${item.name}`, `it ${refusal}`);
    else if (!first) imports.variables.push({ ...item, file });
    else if (first.value !== item.value) leave(`env.${item.name}`, `${first.file} sets it too`);
  }
}
