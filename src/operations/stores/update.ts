import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { bestKey } from "../../package/platform/platform.js";
import { type Database, hasDatabase, readDatabase } from "../../prefix/database.js";
import { readSettledDatabase, withHomeMutex } from "../../prefix/home/home-mutex.js";
import { changedChecksumError, hasChangedChecksum } from "../../resolve/changed-checksum.js";
import { ensureStore } from "../../sources/store/add-store.js";
import { Checkout } from "../../sources/store/checkout/checkout.js";
import { readState } from "../../sources/store/checkout/state.js";
import { type PackageChange, watchPackages } from "../../sources/store/package-changes.js";
import { refuseOlderCommit, signersOf } from "../../sources/store/signers.js";
import {
  isPresent,
  openStore,
  readStoreList,
  requireStore,
  type StoreEntry,
  storeFolder,
} from "../../sources/store/store-list.js";
import type { Failure } from "../../system/error.js";
import { ClydeError, toClydeError } from "../../system/error.js";

export interface UpdateOptions {
  /** Set the user's work in each checkout aside, instead of keeping it or failing on it. */
  reset?: boolean | undefined;
}

export interface UpdatedPackage extends Omit<PackageChange, "definition"> {
  /** The version that is installed from this store. */
  installed: string | null;
  /** The store no longer has the sha256 that was installed. */
  checksumChanged: boolean;
}

export interface StoreUpdate {
  name: string;
  /** A store is cloned when its checkout was missing. A folder has nothing to fetch. */
  status: "updated" | "unchanged" | "cloned" | "folder";
  /** Commits. */
  from: string | null;
  to: string | null;
  packages: UpdatedPackage[];
}

export interface UpdateOutcome {
  stores: StoreUpdate[];
  failures: Failure[];
}

/** Refreshes the named stores, or all, at once. One that fails stays as it was and stops no other. */
export async function update(
  outer: Context,
  names: readonly string[] = [],
  options: UpdateOptions = {},
): Promise<UpdateOutcome> {
  readSettledDatabase(outer);
  if (!hasDatabase(outer.home) && readStoreList(outer).length === 0) {
    throw new ClydeError("no-home", `there is no home at ${outer.home.root}`, { hint: "run `clyde setup`" });
  }
  return withHomeMutex(outer, async (context) => {
    const all = readStoreList(context);
    const entries = names.length > 0 ? [...new Set(names)].map((name) => requireStore(all, name)) : all;
    warnOfUnusedSigners(context, all);
    const database = readDatabase(context.home);
    const results = await Promise.all(
      entries.map((entry) =>
        updateStore(context, database, entry, options).catch(
          (error): Failure => ({ name: entry.name, error: toClydeError(error) }),
        ),
      ),
    );
    context.signal?.throwIfAborted();
    return {
      stores: results.filter((result) => "status" in result),
      failures: results.filter((result) => "error" in result),
    };
  });
}

async function updateStore(
  context: Context,
  database: Database,
  entry: StoreEntry,
  { reset }: UpdateOptions,
): Promise<StoreUpdate> {
  const { name, kind, url } = entry;
  if (kind === "folder") {
    signersOf(context, entry);
    if (existsSync(url)) return { name, status: "folder", from: null, to: null, packages: [] };
    throw new ClydeError("not-found", `the folder of the ${name} store, ${url}, is gone`, {
      hint: `put it back, or run \`clyde store remove ${name}\``,
    });
  }
  if (!isPresent(context, entry)) {
    await ensureStore(context, entry);
    const to = readState(storeFolder(context, entry)).commit ?? null;
    return { name, status: to ? "cloned" : "folder", from: null, to, packages: [] };
  }
  try {
    const { from, to, paths, apply } = await new Checkout(context, entry).prepareMove(reset);
    if (!reset) await refuseOlderCommit(context, entry, from, to);
    const changes = await watchPackages(context, openStore(context, entry), paths, apply);
    const packages = changes.map((change) => compareWithInstalled(context, database, name, change));
    return { name, status: from === to && paths.length === 0 ? "unchanged" : "updated", from, to, packages };
  } catch (error) {
    throw toClydeError(error).within(`cannot update the ${name} store`);
  }
}

function compareWithInstalled(
  context: Context,
  database: Database,
  store: string,
  { definition, ...change }: PackageChange,
): UpdatedPackage {
  const installed = database.packages.get(change.name);
  if (installed?.origin.kind !== "store" || installed.origin.store !== store)
    return { ...change, installed: null, checksumChanged: false };
  const checksumChanged = definition !== undefined && hasChangedChecksum(definition, installed);
  if (checksumChanged) {
    const assets = definition.releases.find(({ version }) => version === installed.version)?.assets ?? {};
    const now = assets[bestKey(assets, context.host.platform) ?? ""]?.sha256 ?? "no asset for this platform";
    const { message } = changedChecksumError(change.name, installed, now);
    const advice =
      "Ask the store's maintainer why. Install and upgrade refuse it without --accept-changed-checksum.";
    context.report({ type: "warning", message: `${message}\n${advice}` });
  }
  return { ...change, installed: installed.version, checksumChanged };
}

/** A misspelt name would leave a store unprotected. */
function warnOfUnusedSigners(context: Context, stores: readonly StoreEntry[]): void {
  for (const name of Object.keys(context.settings.signers)) {
    if (stores.some((entry) => entry.name === name)) continue;
    const message = `${context.settingSources.signers} gives signers to ${name}, which is no store of this home`;
    context.report({ type: "warning", message });
  }
}
