import { execFile } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { promisify } from "node:util";
import type { Context } from "../../context/context.js";
import { PREFIX_FOLDER } from "../../context/home-layout.js";
import { NAME_PATTERN } from "../../package/definition/name.js";
import { normaliseRequirement } from "../../package/version/requirement.js";
import { VERSION_PATTERN } from "../../package/version/version.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { listFolder } from "../../system/files.js";

/** A package that the Rust Clyde installed. */
export interface RustPackage {
  name: string;
  version: string;
  requirement: string;
  /** Relative to the prefix. */
  files: string[];
}

/** Adoption cannot be rolled back, so it comes before the first transaction. */
export const ADOPTION_RECORD = 0;

/** Holds the old program's files, laid out as they were in the home. */
export function backupFolder({ home }: Context): string {
  return join(home.root, "rust-clyde");
}

/** Relative to the prefix. */
export function rustProgramPath({ host }: Context): string {
  return host.platform.os === "windows" ? "bin/clyde.exe" : "bin/clyde";
}

export function backedUpProgram(context: Context): string | undefined {
  const program = join(backupFolder(context), PREFIX_FOLDER, rustProgramPath(context));
  return existsSync(program) ? program : undefined;
}

/** Asks the old program what it has installed. Changes nothing. */
export async function askRustClyde(context: Context): Promise<RustPackage[]> {
  const { home } = context;
  if (listFolder(home.records).some((name) => !name.startsWith(`${ADOPTION_RECORD}-`))) {
    throw new ClydeError("damaged", `the database ${home.database} is missing, and clyde.sqlite is older`, {
      hint: "restore it from a backup, or move the home aside and install again",
    });
  }
  // After a killed adoption, the prefix may already hold this program instead.
  const program = backedUpProgram(context) ?? join(home.prefix, rustProgramPath(context));
  try {
    if (!existsSync(program)) throw new Error(`${program} is missing`);
    const packages = parseList(await ask(context, program, "list", "--json"));
    // One at a time, since it refuses a second instance.
    for (const rustPackage of packages)
      rustPackage.files = parseFiles(
        context,
        await ask(context, program, "show", "--list", rustPackage.name),
      );
    return packages;
  } catch (cause) {
    context.signal?.throwIfAborted();
    const message = `cannot ask the Rust Clyde what is installed in ${home.root}: ${messageOf(cause)}`;
    throw new ClydeError("command-failed", message, {
      hint: `nothing was changed; make \`${program} list --json\` work and run \`clyde setup\` again, or set CLYDE_HOME to a new folder`,
      cause,
    });
  }
}

async function ask(
  { home, host, settings, signal }: Context,
  program: string,
  ...args: string[]
): Promise<string> {
  const answer = promisify(execFile)(program, args, {
    cwd: home.root,
    env: { ...host.env, CLYDE_HOME: home.root, NO_COLOR: "1", CLICOLOR_FORCE: undefined },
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
