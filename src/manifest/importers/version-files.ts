import type { Importer } from "./importer.js";
import { importTool } from "./tools.js";

const TOOL_OF_FILE: Readonly<Record<string, string>> = {
  ".nvmrc": "node",
  ".node-version": "node",
  ".python-version": "python",
  ".go-version": "go",
  ".terraform-version": "terraform",
};

/** asdf's file: a tool and its versions on each line. */
export const toolVersionsImporter: Importer = {
  files: [".tool-versions"],
  read: (text) => wordsByLine(text).flatMap(([tool = "", ...versions]) => importTool(tool, versions)),
};

/** The files that hold only a version. */
export const versionFileImporter: Importer = {
  files: Object.keys(TOOL_OF_FILE),
  read: (text, file) => importTool(TOOL_OF_FILE[file] as string, wordsByLine(text).flat()),
};

function wordsByLine(text: string): string[][] {
  return text.split(/[\r\n]+/).flatMap((line) => {
    const words = line.replace(/#.*/, "").match(/\S+/g);
    return words ? [[...words]] : [];
  });
}
