import { delimiter, join } from "node:path";
import { type Context, inHome } from "../../context/context.js";
import { BY_HAND } from "../../package/claim.js";
import type { PackageRequest } from "../../package/request.js";
import { type Resolution, recipeOf } from "../../package/resolution.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Plan } from "../../pipeline/plan.js";
import { planToKeep } from "../../pipeline/plan.js";
import {
  type Database,
  EMPTY_DATABASE,
  hasDatabase,
  readDatabase,
  requireInstalled,
  writeDatabase,
} from "../../prefix/database.js";
import { withHomeMutex } from "../../prefix/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { resolveAlone } from "../../resolve/resolve-request.js";
import { requireTrustedStores } from "../../sources/store/signers.js";
import { ClydeError } from "../../system/error.js";
import { spellingOf } from "../../system/processes/find-command.js";
import { runCommand } from "../../system/processes/run-command.js";
import { sha256Of } from "../../system/sha256.js";

export interface RunOptions {
  /** Which of the package's commands to run. */
  command?: string | undefined;
}

/** Runs a package's command from a private prefix in the cache, and gives its exit code. */
export async function run(
  context: Context,
  request: PackageRequest,
  args: readonly string[],
  options: RunOptions = {},
): Promise<number> {
  await requireTrustedStores(context);
  const { name, choices } = await resolveAlone(context, request);
  const plan = {
    wanted: choices,
    claims: [{ claimant: BY_HAND, name, requirement: ANY_VERSION }],
    failures: [],
  };
  const own = privateContext(context, name, plan);
  const database = await unpacked(own, plan);
  const bin = join(own.home.prefix, "bin");
  const { env, cwd } = context.host;
  // CLYDE_HOME stays the user's.
  const pathName = spellingOf(env, "PATH");
  const path = [bin, env[pathName]].filter(Boolean).join(delimiter);
  const command = join(bin, chooseCommand(own, database, name, options.command));
  return runCommand(command, args, { env: { ...env, [pathName]: path }, cwd });
}

/** A home for exactly these releases, so that a tool that is running is never changed underfoot. */
function privateContext(context: Context, name: string, { wanted }: Plan): Context {
  const recipes = [...wanted.values()].map(({ name, resolution }) => [
    name,
    resolution?.platform,
    recipeOf(resolution as Resolution),
  ]);
  const own = inHome(
    context,
    join(context.home.cache, "run", `${name}-${sha256Of(recipes.join()).slice(0, 16)}`),
  );
  // The user's hooks are about their own prefix.
  const settings = { ...context.settings, hooks: {}, triggers: {}, history_limit: 0 };
  return { ...own, home: { ...own.home, cache: context.home.cache }, settings };
}

async function unpacked(context: Context, plan: Plan): Promise<Database> {
  const ready = readDatabase(context.home);
  if (ready.packages.size > 0) return ready;
  await withHomeMutex(context, async ({ home }) => hasDatabase(home) || writeDatabase(home, EMPTY_DATABASE));
  const { failures } = await changePrefix(
    context,
    { command: "run", allOrNothing: true },
    async (database) =>
      // Another run may have got there first.
      database.packages.size > 0 ? planToKeep(database) : plan,
  );
  if (failures[0]) throw failures[0].error;
  return readDatabase(context.home);
}

/** The one asked for, else the one named like the package, else its only one. */
function chooseCommand(
  { home }: Context,
  database: Database,
  name: string,
  asked: string | undefined,
): string {
  const installed = requireInstalled(database, name);
  const owners =
    asked !== undefined || installed.sha256 === null ? [...database.packages.values()] : [installed];
  const files = owners
    .flatMap((owner) => readRecord(home, owner).files)
    .flatMap(({ path }) => /^bin\/([^/]+)$/.exec(path)?.[1] ?? []);
  const commandOf = (file: string): string => file.replace(/\.(exe|cmd|bat)$/i, "");
  const commands = [...new Set(files.map(commandOf))].sort();
  const wanted = asked ?? (commands.length === 1 ? commands[0] : name);
  const file = files.find((file) => file === wanted) ?? files.find((file) => commandOf(file) === wanted);
  if (file) return file;
  if (commands.length === 0)
    throw new ClydeError("not-found", `${name} has no command to run`, {
      hint: `see \`clyde show ${name}\``,
    });
  throw new ClydeError(
    asked ? "not-found" : "ambiguous",
    `${name} has no command named ${wanted}, but has ${commands.join(", ")}`,
    {
      hint: `choose one, as in \`clyde run ${name} --command ${commands[0]}\``,
    },
  );
}
