import { execFile } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, isAbsolute, join, relative, sep } from "node:path";
import { promisify } from "node:util";
import type { Context } from "../../context/context.js";
import { PREFIX_FOLDER } from "../../context/home-layout.js";
import { NAME_PATTERN } from "../../package/definition/name.js";
import { parentOf } from "../../package/mapping/relative-path.js";
import { normaliseRequirement } from "../../package/version/requirement.js";
import { VERSION_PATTERN } from "../../package/version/version.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { inspect, listFolder } from "../../system/files.js";
import { variableOf } from "../../system/processes/find-command.js";

/** A package that the Rust Clyde installed. */
export interface RustPackage {
  name: string;
  version: string;
  requirement: string;
  /** Relative to the prefix. */
  files: string[];
}

/** A copy of the old program that answers for this home. */
export interface RustClyde {
  packages: RustPackage[];
  uninstall(name: string): Promise<void>;
}

/** Adoption cannot be rolled back, so it comes before the first transaction. */
export const ADOPTION_RECORD = 0;

/**
 * A clyde on PATH may be one of ours, which would answer from the wrong database. As the value of a setting that
 * the old program does not have, this makes every version of ours fail at once, and recognisably.
 */
const NOT_FOR_US = "only for the Rust Clyde";

/** Holds the old program's files, laid out as they were in the home. */
export function backupFolder({ home }: Context): string {
  return join(home.root, "rust-clyde");
}

/** Relative to the prefix. */
export function rustProgramPath({ host }: Context): string {
  return host.platform.os === "windows" ? "bin/clyde.exe" : "bin/clyde";
}

export function hasBackup(context: Context): boolean {
  return existsSync(join(backupFolder(context), PREFIX_FOLDER));
}

function backedUpProgram(context: Context): string | undefined {
  const program = join(backupFolder(context), PREFIX_FOLDER, rustProgramPath(context));
  return existsSync(program) ? program : undefined;
}

/** Asks the old program what a home that is to be adopted holds. Changes nothing. */
export async function askRustClyde(context: Context): Promise<RustPackage[]> {
  const { home } = context;
  if (listFolder(home.records).some((name) => !name.startsWith(`${ADOPTION_RECORD}-`))) {
    throw new ClydeError("damaged", `the database ${home.database} is missing, and clyde.sqlite is older`, {
      hint: "restore it from a backup, or move the home aside and install again",
    });
  }
  const { packages } = await findRustClyde(context);
  refuseLinkedFolders(context, [rustProgramPath(context), ...packages.flatMap(({ files }) => files)]);
  return packages;
}

/** The home's own copy of the old program, or else another that can read its database. */
export async function findRustClyde(context: Context): Promise<RustClyde> {
  const { home } = context;
  const failures: [program: string, cause: unknown][] = [];
  for (const program of candidatePrograms(context)) {
    try {
      return {
        packages: await listPackages(context, program),
        uninstall: (name) => uninstall(context, program, name),
      };
    } catch (cause) {
      context.signal?.throwIfAborted();
      if (!messageOf(cause).includes(NOT_FOR_US)) failures.push([program, cause]);
    }
  }
  const [program, cause] = failures[0] ?? [];
  const reason = program
    ? messageOf(cause)
    : `${join(home.prefix, rustProgramPath(context))} is missing, and PATH has no other`;
  const remedy = program ? `make \`${program} list --json\` work` : "put any copy of the Rust Clyde on PATH";
  throw new ClydeError(
    "command-failed",
    `cannot ask the Rust Clyde what is installed in ${home.root}: ${reason}`,
    {
      hint: `nothing was changed; ${remedy} and run this command again, or set CLYDE_HOME to a new folder`,
      cause,
    },
  );
}

/** One who built the old program, or got it from a distribution, may have none in the home. */
function candidatePrograms(context: Context): string[] {
  const { home, host } = context;
  const folders = [
    join(home.prefix, "bin"),
    ...(variableOf(host.env, "PATH")?.split(delimiter) ?? []).filter((folder) => isAbsolute(folder)),
    join(host.userHome, ".cargo", "bin"),
  ];
  const programs = folders.map((folder) => join(folder, basename(rustProgramPath(context))));
  // After an adoption, even a killed one, the prefix may hold this program instead.
  const backedUp = backedUpProgram(context);
  const others = hasBackup(context) ? programs.filter((program) => program !== programs[0]) : programs;
  return [...new Set([...(backedUp ? [backedUp] : []), ...others.filter((program) => existsSync(program))])];
}

async function listPackages(context: Context, program: string): Promise<RustPackage[]> {
  const packages = parseList(await ask(context, program, "list", "--json"));
  // One at a time, since it refuses a second instance.
  for (const rustPackage of packages)
    rustPackage.files = parseFiles(context, await ask(context, program, "show", "--list", rustPackage.name));
  return packages;
}

async function uninstall(context: Context, program: string, name: string): Promise<void> {
  await ask(context, program, "uninstall", name).catch((cause) => {
    context.signal?.throwIfAborted();
    throw new ClydeError("command-failed", `the Rust Clyde cannot forget ${name}: ${messageOf(cause)}`, {
      hint: "deal with what it says, then run this command again",
      cause,
    });
  });
}

/** We never write through a link, so no package could be changed in such a home. */
function refuseLinkedFolders({ home }: Context, files: readonly string[]): void {
  const folders = new Set<string>();
  for (const file of files)
    for (let folder = parentOf(file); folder; folder = parentOf(folder)) folders.add(folder);
  const linked = [...folders]
    .map((folder) => join(home.prefix, folder))
    .find((path) => inspect(path)?.isSymbolicLink());
  if (linked === undefined) return;
  throw new ClydeError(
    "conflict",
    `cannot adopt ${home.root}: ${linked} is a link, and clyde does not write through links`,
    {
      hint: `nothing was changed; put a real folder at ${linked}, move the packages' files into it, and run this command again`,
    },
  );
}

async function ask(
  { home, host, settings, signal }: Context,
  program: string,
  ...args: string[]
): Promise<string> {
  const answer = promisify(execFile)(program, args, {
    cwd: home.root,
    env: {
      ...host.env,
      CLYDE_RETRIES: NOT_FOR_US,
      CLYDE_HOME: home.root,
      NO_COLOR: "1",
      CLICOLOR_FORCE: undefined,
    },
    timeout: Math.ceil(settings.timeout_seconds * 1000),
    killSignal: "SIGKILL",
    maxBuffer: 1024 ** 3,
    signal,
  });
  answer.child.stdin?.end();
  try {
    return (await answer).stdout;
  } catch (error) {
    const { killed, stderr } = error as { killed?: boolean; stderr?: string };
    const reason = killed ? "gave no answer" : `failed: ${stderr?.trim() || messageOf(error).trim()}`;
    throw new Error(`\`clyde ${args.join(" ")}\` ${reason}`);
  }
}

function parseList(output: string): RustPackage[] {
  try {
    const rows = JSON.parse(output) as {
      name: string;
      installed_version: string;
      requested_version: string;
    }[];
    return rows.map(({ name, installed_version: version, requested_version: requested }) => {
      if (!name.match(NAME_PATTERN) || !version.match(VERSION_PATTERN)) throw new Error(`${name} ${version}`);
      return { name, version, requirement: normaliseRequirement(requested), files: [] };
    });
  } catch (error) {
    throw new Error(`its list of packages makes no sense (${messageOf(error)})`);
  }
}

function parseFiles({ home }: Context, output: string): string[] {
  const prefixes = [home.prefix, realpathSync(home.prefix)];
  const paths = output.split(/\r?\n/).filter((line) => isAbsolute(line));
  return paths.map((path) => {
    const inside = prefixes
      .map((prefix) => relative(prefix, path.replace(/^\\\\\?\\/, "")).replaceAll(sep, "/"))
      .find((candidate) => !isAbsolute(candidate) && !/^$|^\.\.(\/|$)/.test(candidate));
    if (inside === undefined) throw new Error(`it lists ${path}, which is outside ${home.prefix}`);
    return inside;
  });
}
