import { delimiter, join } from "node:path";
import type { Context } from "../../context/context.js";
import type { HomeLayout } from "../../context/home-layout.js";
import { environmentAt, isBuilt } from "../../environment/environment.js";
import type { PackageRequest } from "../../package/request.js";
import type { Resolution } from "../../package/resolution.js";
import { ensureEnvironment } from "../../pipeline/environments/environments.js";
import { environmentId } from "../../pipeline/environments/identity.js";
import { readDatabase, requireInstalled } from "../../prefix/database.js";
import { limitCache } from "../../prefix/home/cache-limit.js";
import { withHomeMutex } from "../../prefix/home/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { resolveAlone } from "../../resolve/resolve-request.js";
import { confirmProvenance } from "../../resolve/verify-release.js";
import { variablesOf } from "../../shell/variables.js";
import { needsDefaultStores } from "../../sources/store/default-stores.js";
import { requireTrustedStores } from "../../sources/store/signers.js";
import { ClydeError } from "../../system/error.js";
import { spellingOf } from "../../system/processes/find-command.js";
import { runCommand } from "../../system/processes/run-command.js";

export interface RunOptions {
  /** Which of the package's commands to run. */
  command?: string | undefined;
}

/** Runs a package's command from an environment of its own, and gives its exit code. */
export async function run(
  context: Context,
  request: PackageRequest,
  args: readonly string[],
  options: RunOptions = {},
): Promise<number> {
  if (needsDefaultStores(context, request.locator, undefined, request.requirement)) {
    const { addDefaultStores } = await import("../../sources/store/add-store.js");
    await withHomeMutex(context, addDefaultStores);
  }
  await requireTrustedStores(context);
  const { name, choices } = await resolveAlone(context, request);
  const resolutions = [...choices.values()].map(({ resolution }) => resolution as Resolution);
  const layout = environmentAt(context.home, environmentId(context, resolutions));
  if (!isBuilt(layout)) {
    const [failure] = await ensureEnvironment(context, resolutions);
    if (failure) throw failure.error;
    limitCache(context);
  }
  // They may have been unpacked under laxer rules.
  for (const resolution of resolutions) await confirmProvenance(context, resolution);
  const bin = join(layout.prefix, "bin");
  const { env, cwd } = context.host;
  // CLYDE_HOME stays the user's.
  const pathName = spellingOf(env, "PATH");
  const path = [bin, env[pathName]].filter(Boolean).join(delimiter);
  const variables = { ...env, ...variablesOf(resolutions, layout.prefix), [pathName]: path };
  return runCommand(join(bin, chooseCommand(layout, name, options.command)), args, { env: variables, cwd });
}

/** The one asked for, else the one named like the package, else its only one. */
function chooseCommand(home: HomeLayout, name: string, asked: string | undefined): string {
  const database = readDatabase(home);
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
