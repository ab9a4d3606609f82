import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Context } from "../context/context.js";
import { type PackageRequest, parseRequest } from "../package/request.js";
import { ClydeError, toClydeError } from "../system/error.js";
import { unlessMissing } from "../system/files.js";
import { decodeText } from "../system/text-file.js";

/** The packages named on the command line and in a list file, where `-` is standard input. */
export async function readRequests(
  context: Context,
  words: readonly string[],
  list: string | undefined,
): Promise<PackageRequest[]> {
  if (list === undefined && words.length === 0) {
    throw new ClydeError("usage", "no package was named", {
      hint: "run `clyde install NAME`; `clyde search` finds names",
    });
  }
  return [...words.map(parseRequest), ...(list === undefined ? [] : await readList(context, list))];
}

async function readList({ host }: Context, list: string): Promise<PackageRequest[]> {
  const label = list === "-" ? "standard input" : list;
  const bytes =
    list === "-"
      ? Buffer.concat(await process.stdin.toArray())
      : unlessMissing(() => readFileSync(resolve(host.cwd, list)));
  if (!bytes) throw new ClydeError("not-found", `there is no file ${list}`, { hint: "check the path" });
  return decodeText(bytes, label)
    .split("\n")
    .flatMap((line, index) => {
      const text = line.replace(/(^|\s)#.*/, "").trim();
      try {
        return text === "" ? [] : parseRequest(text);
      } catch (error) {
        const { message, hint } = toClydeError(error);
        throw new ClydeError("invalid-file", `${label}:${index + 1}: ${message}`, { hint });
      }
    });
}
