import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Context } from "../../context/context.js";
import { pathBelow } from "../../package/mapping/relative-path.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { isProgramFile } from "../../prefix/own-files.js";
import { inPrefix, Ownership } from "../../prefix/ownership.js";
import { ClydeError } from "../../system/error.js";
import { unlessMissing } from "../../system/files.js";
import { VERSION } from "../../system/program.js";

export interface Owner {
  name: string;
  version: string;
  /** Absolute. */
  path: string;
}

/** Who owns a command or a path. A folder has every package with a file in it. */
export function owns(context: Context, target: string): Owner[] {
  const ownership = new Ownership(context, readSettledDatabase(context));
  for (const candidate of candidatesFor(context, target)) {
    const path = join(context.home.prefix, candidate);
    if (isProgramFile(candidate)) return [{ name: "clyde", version: VERSION, path }];
    const exact = ownership.at(inPrefix(candidate));
    const files = exact
      ? [exact]
      : [...ownership.all()].filter(({ location }) => pathBelow(inPrefix(candidate), location));
    const owners = [...new Set(files.map(({ owner }) => owner))];
    if (owners.length > 0) return owners.map(({ name, version }) => ({ name, version, path }));
  }
  throw new ClydeError("not-found", `no installed package owns ${target}`, {
    hint: `\`clyde search cmd:${basename(target)}\` looks for a package that provides it`,
  });
}

/** What the target may mean, as paths in the prefix: a command, a path from the working folder, or one from the prefix. */
function candidatesFor({ home, host }: Context, target: string): string[] {
  const real = (path: string): string => unlessMissing(() => realpathSync(path)) ?? path;
  const suffixes = host.platform.os === "windows" ? ["", ".exe", ".cmd", ".bat"] : [""];
  const commands = basename(target) === target ? suffixes.map((suffix) => `bin/${target}${suffix}`) : [];
  const path = resolve(host.cwd, target);
  const prefix = real(home.prefix);
  const paths = [join(real(dirname(path)), basename(path)), real(path), resolve(prefix, target)];
  return [...commands, ...paths.map((absolute) => relative(prefix, absolute).replaceAll(sep, "/"))];
}
