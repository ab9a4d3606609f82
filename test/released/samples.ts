import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../support/scratch.js";

export const RELEASED = join(PROJECT_ROOT, "fixtures", "released");

/** A sample names the user's folder and the server by these, since both differ from run to run. */
export const placesOf = (home) => [
  [home.userHome, "@USER@"],
  [home.server.url, "@SERVER@"],
];

export const replaced = (text, pairs) => pairs.reduce((all, [from, to]) => all.replaceAll(from, to), text);

/** Times are kept, because recovery tells an edited file by its time. */
export function replaceInFiles(folder, pairs) {
  for (const path of readdirSync(folder, { recursive: true }).map((name) => join(folder, name))) {
    const stats = statSync(path, { throwIfNoEntry: false });
    const text = stats?.isFile() ? readFileSync(path, "latin1") : "";
    if (replaced(text, pairs) === text) continue;
    writeFileSync(path, replaced(text, pairs), "latin1");
    utimesSync(path, stats.atime, stats.mtime);
  }
}

/** Each command and alias, with its flags and arguments. */
export function commandsOf(definition, path = definition.name) {
  const flags = (definition.options ?? []).map((option) => option.flags.replace(/<.*>/, "<>"));
  const below = (definition.commands ?? definition.subcommands ?? []).flatMap((command) =>
    [command.name, ...(command.aliases ?? [])].map((name) => commandsOf(command, `${path} ${name}`)),
  );
  return Object.assign({ [path]: flags }, ...below);
}

/** The names in the library's type declarations: each type, and each of its fields as TYPE.FIELD. */
export function declaredNames() {
  const text = ["library/types", "context/events", "system/error"]
    .map((file) => readFileSync(join(PROJECT_ROOT, "dist/types", `${file}.d.ts`), "utf8"))
    .join("")
    .replace(/\/\*\*.*?\*\//gs, "");
  return text.split(/^export /m).flatMap((declaration) => {
    const type = /^(?:declare )?(?:interface|type|class) (\w+)/.exec(declaration)?.[1];
    const parts = declaration.matchAll(/(\w+)\??[:(]|"([\w-]+)"/g);
    return type
      ? [...new Set([type, ...[...parts].map(([, field, value]) => `${type}.${field ?? value}`)])]
      : [];
  });
}
