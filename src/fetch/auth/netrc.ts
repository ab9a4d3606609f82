import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import { messageOf } from "../../system/error.js";
import { readTextFile } from "../../system/text-file.js";

export interface Login {
  login?: string;
  password?: string;
}

const MACRO = /^[ \t]*macdef[ \t].*(\n.+)*/gm;
const COMMENT_LINE = /^[ \t]*#.*/gm;
const WORD = /"((?:[^"\\\n]|\\.)*)"|\S+/g;

/** Logins by host. The `default` entry is left out, since it would go to whatever host a package names. */
export function parseNetrc(text: string): Map<string, Login> {
  const logins = new Map<string, Login>();
  let entry: Login = {};
  let key: string | undefined;
  for (const line of text.replace(MACRO, "").replace(COMMENT_LINE, "").split("\n")) {
    for (const [word, quoted] of line.matchAll(WORD)) {
      if (key === undefined) {
        if (word.startsWith("#")) break;
        if (word === "default") entry = {};
        else if (["machine", "login", "password", "account"].includes(word)) key = word;
        continue;
      }
      const value = quoted?.replace(/\\(.)/g, "$1") ?? word;
      if (key === "login" || key === "password") entry[key] = value;
      else if (key === "machine") {
        entry = {};
        if (!logins.has(value.toLowerCase())) logins.set(value.toLowerCase(), entry);
      }
      key = undefined;
    }
  }
  return logins;
}

/** Most downloads need no login, so a file that cannot be read is only a warning. */
export function readNetrc({ host, settings, report }: Context): Map<string, Login> {
  const candidates = host.env.NETRC
    ? [resolve(host.cwd, host.env.NETRC)]
    : [".netrc", "_netrc"].map((name) => join(host.userHome, name));
  const file = candidates.find((path) => existsSync(path));
  try {
    return parseNetrc(file ? readTextFile(file, settings.max_yaml_size) : "");
  } catch (error) {
    report({ type: "warning", message: `ignoring ${file}: ${messageOf(error)}` });
    return new Map();
  }
}
