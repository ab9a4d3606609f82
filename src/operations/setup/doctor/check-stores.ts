import { existsSync } from "node:fs";
import type { Context } from "../../../context/context.js";
import { readDatabase } from "../../../prefix/database.js";
import { readLocalWork } from "../../../sources/store/checkout/local-work.js";
import { readState } from "../../../sources/store/checkout/state.js";
import { runGit } from "../../../sources/store/git/git.js";
import { requireTrusted } from "../../../sources/store/signers.js";
import { STARTER_STORE } from "../../../sources/store/starter-store.js";
import {
  isPresent,
  openStore,
  readStoreList,
  type StoreEntry,
  storeFolder,
} from "../../../sources/store/store-list.js";
import { toClydeError } from "../../../system/error.js";
import { findCommand } from "../../../system/processes/find-command.js";
import { type Finding, findingsOf, ok, orElse, problem, someOf, warning } from "./finding.js";

export async function checkGit(context: Context): Promise<Finding[]> {
  if (hasGit(context)) return [ok((await runGit(context, context.host.cwd, ["version"])).trim())];
  const fix = "install git with your system's package manager, and put it on PATH";
  const cloned = listedStores(context).filter(({ kind }) => kind === "git");
  return cloned.length > 0
    ? [problem(`git is not on PATH, so ${someOf(cloned.map(({ name }) => name))} cannot be updated`, fix)]
    : [warning("git is not on PATH; only git stores need it", fix)];
}

export async function checkStores(context: Context): Promise<Finding[]> {
  const stores = readStoreList(context);
  const findings: Finding[] = [];
  for (const entry of stores) findings.push(...(await findingsOf(context, () => checkStore(context, entry))));
  findings.push(...strandedPackages(context, stores));
  return orElse(findings, "only the built-in store; `clyde setup` adds the main one");
}

async function checkStore(context: Context, entry: StoreEntry): Promise<Finding[]> {
  const { name, kind } = entry;
  const folder = storeFolder(context, entry);
  if (!existsSync(folder) || !isPresent(context, entry)) {
    const restore = kind === "git" ? `run \`clyde update ${name}\` to clone it again` : "put it back";
    return [
      problem(
        `the ${name} store is gone from ${folder}`,
        `${restore}, or run \`clyde store remove ${name}\``,
      ),
    ];
  }
  const findings = kind === "git" && hasGit(context) ? await checkCheckout(context, entry, folder) : [];
  const edit = `correct the file, or tell the store's maintainer; then run \`clyde update ${name}\``;
  const report: Context["report"] = (event) => {
    if (event.type === "warning") findings.push(warning(`the ${name} store ${event.message}`, edit));
  };
  const { length } = await openStore({ ...context, report }, entry).summaries();
  return orElse(findings, `the ${name} store is in order, with ${length} package${length === 1 ? "" : "s"}`);
}

async function checkCheckout(context: Context, entry: StoreEntry, folder: string): Promise<Finding[]> {
  const { name } = entry;
  if (readState(folder).moving)
    return [problem(`an update of the ${name} store is unfinished`, `run \`clyde update ${name}\``)];
  const { files, commits } = await readLocalWork(context, folder).catch((error) => {
    throw toClydeError(error).within(`git cannot read the ${name} store in ${folder}`);
  });
  await requireTrusted(context, entry);
  const work = [...(commits > 0 ? ["commits"] : []), ...files];
  const fix = `keep them if you mean to; \`clyde update --reset ${name}\` sets them aside`;
  return work.length > 0 ? [warning(`the ${name} store has local changes: ${someOf(work)}`, fix)] : [];
}

function strandedPackages(context: Context, stores: readonly StoreEntry[]): Finding[] {
  const known = [STARTER_STORE, ...stores.map(({ name }) => name)];
  return unlessDamaged(() => [...readDatabase(context.home).packages.values()]).flatMap(
    ({ name, origin }) => {
      if (origin.kind !== "store" || known.includes(origin.store)) return [];
      const message = `${name} cannot be upgraded: it came from the ${origin.store} store, which the home lacks`;
      return [
        warning(message, `run \`clyde store add ${origin.store} URL\`, or \`clyde uninstall ${name}\``),
      ];
    },
  );
}

function listedStores(context: Context): StoreEntry[] {
  return unlessDamaged(() => readStoreList(context));
}

/** For a file whose damage another check reports. */
function unlessDamaged<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function hasGit({ host }: Context): boolean {
  return findCommand("git", host.env, host.cwd) !== undefined;
}
