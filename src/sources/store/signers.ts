import { dirname, join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import { expandTilde } from "../../context/user-folders.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { readTextFile } from "../../system/text-file.js";
import { isPresent, readStoreList, type StoreEntry, storeFolder } from "./store-list.js";

const KEY = /(^|\s)(?:sk-)?(?:ssh|ecdsa)-[\w@.-]+\s+AAAA[A-Za-z0-9+/]+=*(?=\s|$)/;

/** Reads public keys or allowed signers, one a line, and gives them as allowed signers. */
export function readSignersFile({ host, settings }: Context, path: string, base: string): string[] {
  const file = resolve(base, expandTilde(path, host.userHome));
  const hint = "give a file of SSH public keys, one a line, as in id_ed25519.pub or git's allowed signers";
  if (!fileStamp(file)) throw new ClydeError("not-found", `there is no signers file ${file}`, { hint });
  const lines = readTextFile(file, settings.max_yaml_size).split("\n");
  const signers = lines.flatMap((text, index) => {
    const line = text.trim();
    if (line === "" || line.startsWith("#")) return [];
    const key = KEY.exec(line);
    // The line is not repeated: it may be part of a private key.
    if (!key) throw new ClydeError("invalid-file", `${file}:${index + 1}: not an SSH public key`, { hint });
    return `${line.slice(0, key.index).trim() || "signer"} ${key[0].trim().replace(/\s+/, " ")}`;
  });
  if (signers.length === 0) throw new ClydeError("invalid-file", `${file} holds no key`, { hint });
  return signers;
}

/** The keys that a store was added with, and those in the settings. With none, it need not be signed. */
export function signersOf(context: Context, { name, kind, signers = [] }: StoreEntry): string[] {
  const { settings, settingSources, host } = context;
  const file = Object.hasOwn(settings.signers, name) ? settings.signers[name] : undefined;
  const base = settingSources.signers === host.configFile ? dirname(host.configFile) : host.cwd;
  const all = [...signers, ...(file ? readSignersFile(context, file, base) : [])];
  if (kind === "folder" && all.length > 0) {
    throw new ClydeError(
      "untrusted",
      `the ${name} store is a plain folder, which has no signature to check`,
      {
        hint: "make it a git repository with signed commits, or give it no signers",
      },
    );
  }
  return all;
}

/** Whether the store needs no signature, or has not changed since its signature was checked. Starts no git. */
export function isKnownTrusted(context: Context, entry: StoreEntry): boolean {
  const signers = signersOf(context, entry);
  if (signers.length === 0) return true;
  return context.derived.read(`trusted/${entry.name}`, trustKey(context, entry, signers)) === true;
}

/** Checks the commit that is checked out, which may be older than the keys, or pulled by hand. */
export async function requireTrusted(context: Context, entry: StoreEntry): Promise<void> {
  if (isKnownTrusted(context, entry)) return;
  const signers = signersOf(context, entry);
  const key = trustKey(context, entry, signers);
  const { verifyCommit } = await import("./checkout/signature.js");
  const hint = `run \`clyde update --reset ${entry.name}\` to move to a signed commit, or correct the store's signers`;
  await verifyCommit(context, storeFolder(context, entry), "HEAD", signers, hint).catch((error) => {
    throw toClydeError(error).within(`cannot trust the ${entry.name} store`);
  });
  context.derived.write(`trusted/${entry.name}`, key, true);
}

export async function requireTrustedStores(context: Context): Promise<void> {
  for (const entry of readStoreList(context))
    if (isPresent(context, entry)) await requireTrusted(context, entry);
}

/** Before a package is read in order to install it: a signed store must be as its signer left it. */
export async function requireSigned(context: Context, store: string, name: string): Promise<void> {
  const entry = readStoreList(context).find((candidate) => candidate.name === store);
  if (!entry || !isPresent(context, entry) || signersOf(context, entry).length === 0) return;
  await requireTrusted(context, entry);
  const { refuseEdited } = await import("./checkout/signed-content.js");
  await refuseEdited(context, store, storeFolder(context, entry), name);
}

/** A server could otherwise bring back a withdrawn release by offering a commit that was signed long ago. */
export async function refuseOlderCommit(
  context: Context,
  entry: StoreEntry,
  from: string,
  to: string,
): Promise<void> {
  if (from === to || signersOf(context, entry).length === 0) return;
  const { isOlder } = await import("./checkout/signed-content.js");
  if (!(await isOlder(context, storeFolder(context, entry), to, from))) return;
  throw new ClydeError(
    "untrusted",
    `commit ${to.slice(0, 7)} is older than ${from.slice(0, 7)}, which the store is at`,
    {
      hint: `ask its maintainer; if the store was meant to go back, run \`clyde update --reset ${entry.name}\``,
    },
  );
}

/** Git rewrites the index whenever it changes what is checked out. */
function trustKey(context: Context, entry: StoreEntry, signers: readonly string[]): string {
  const stamps = ["HEAD", "index"].map((file) => fileStamp(join(storeFolder(context, entry), ".git", file)));
  return [...stamps, ...signers].join("\n");
}
