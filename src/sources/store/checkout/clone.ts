import { chmodSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../../context/context.js";
import { ClydeError, toClydeError } from "../../../system/error.js";
import { removeFolderIfEmpty, removeTree, uniqueSuffix } from "../../../system/files.js";
import { moveFile } from "../../../system/move-file.js";
import { publicUrl } from "../../../system/public-url.js";
import { isRegistry } from "../../aqua/recognise.js";
import { commitOf, runGit, runRemoteGit, SAME_BYTES } from "../git/git.js";
import { signersOf } from "../signers.js";
import { type StoreEntry, saveStore, storeFolder } from "../store-list.js";
import { fetchCommit, looksLikeCommit, shallowIfPossible } from "./fetch-commit.js";
import { fetchRegistryFile, keepOnlyRegistry, mayBeRegistry } from "./registry-checkout.js";
import { verifyCommit } from "./signature.js";
import { writeState } from "./state.js";

/** Named so that whoever next takes the home's mutex deletes it, should this process die. */
export function temporaryFolder({ home }: Context): string {
  return join(home.root, `store.${uniqueSuffix()}.tmp`);
}

/** Clones a store and lists it. The checkout takes its place only when whole and trusted. Gives its commit. */
export async function cloneStore(context: Context, entry: StoreEntry, address: string): Promise<string> {
  const signers = signersOf(context, entry);
  const temporary = temporaryFolder(context);
  const clone = join(temporary, "checkout");
  context.report({ type: "notice", message: `Cloning the ${entry.name} store from ${entry.url}` });
  mkdirSync(temporary, { recursive: true, mode: 0o700 });
  try {
    const commit = await download(context, entry, address, clone);
    if (signers.length > 0) {
      const hint = "ask the store's maintainer for a signed commit, or correct the store's signers";
      await verifyCommit(context, clone, commit, signers, hint);
    }
    writeState(clone, { commit });
    hideCredential(clone, address);
    // Listed first: a store without its checkout is simply cloned again.
    saveStore(context, entry);
    const folder = storeFolder(context, entry);
    mkdirSync(dirname(folder), { recursive: true });
    removeFolderIfEmpty(folder);
    moveFile(clone, folder);
    return commit;
  } catch (error) {
    throw toClydeError(error).within(`cannot clone the ${entry.name} store from ${entry.url}`);
  } finally {
    removeTree(temporary);
  }
}

export async function setOrigin(context: Context, folder: string, address: string): Promise<void> {
  hideCredential(folder, address);
  await runGit(context, folder, ["remote", "set-url", "--", "origin", address]);
}

async function download(
  context: Context,
  entry: StoreEntry,
  address: string,
  clone: string,
): Promise<string> {
  if (mayBeRegistry(entry)) {
    const commit = await cloneWithoutFiles(context, entry, address, clone, ["--filter=blob:none"]);
    await fetchRegistryFile(context, clone, entry.url, commit);
    await keepOnlyRegistry(context, clone, commit);
    if (isRegistry(clone)) return commit;
    removeTree(clone);
  }
  const commit = await cloneWithoutFiles(context, entry, address, clone, []);
  await runGit(context, clone, ["read-tree", "--reset", "-u", commit]);
  if (isRegistry(clone)) await keepOnlyRegistry(context, clone, commit);
  return commit;
}

async function cloneWithoutFiles(
  context: Context,
  entry: StoreEntry,
  address: string,
  clone: string,
  filter: readonly string[],
): Promise<string> {
  const { url, ref } = entry;
  // `clone --branch` takes only the short name of a branch or a tag.
  const fetchesRef = looksLikeCommit(ref) || ref?.startsWith("refs/");
  const options = [
    ...["--no-local", "--origin=origin", "--no-tags", "--no-checkout", ...filter],
    ...SAME_BYTES.map((setting) => `--config=${setting}`),
    ...(ref && !fetchesRef ? [`--branch=${ref}`] : []),
  ];
  await shallowIfPossible((depth) =>
    runRemoteGit(context, dirname(clone), url, ["clone", ...depth, ...options, "--", address, clone]),
  );
  if (fetchesRef)
    await runGit(context, clone, [
      "update-ref",
      "--no-deref",
      "HEAD",
      await fetchCommit(context, clone, entry),
    ]);
  return commitOf(context, clone, "HEAD").catch(() => {
    context.signal?.throwIfAborted();
    throw new ClydeError("store", "its default branch has no commit", {
      hint: "commit the package files there, or name a branch with `clyde store add NAME URL --ref BRANCH`",
    });
  });
}

/** Git keeps the address, which later updates need, in the checkout's config. */
function hideCredential(folder: string, address: string): void {
  if (publicUrl(address, "drop") !== address) chmodSync(join(folder, ".git"), 0o700);
}
