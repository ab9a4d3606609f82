import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { checkName } from "../../package/definition/name.js";
import { ClydeError } from "../../system/error.js";
import { unlessMissing } from "../../system/files.js";
import { remoteOf } from "./checkout/state.js";
import { signersOf } from "./signers.js";
import { STARTER_STORE } from "./starter-store.js";
import {
  isPresent,
  MAIN_STORE,
  readStoreList,
  type StoreEntry,
  storeFolder,
  unlistedStore,
} from "./store-list.js";
import { checkRef, isSameStoreUrl, locateStore, type StoreLocation } from "./store-url.js";

export interface StoreRequest {
  name: string;
  url: string;
  /** A branch, tag or commit. Absent, or "HEAD", for the default branch. */
  ref?: string | undefined;
  /** Replaces the keys that the store was added with. */
  signers?: readonly string[] | undefined;
}

export interface Comparison {
  wanted: StoreEntry;
  location: StoreLocation;
  /** Absent when the home lacks the store, or its files. */
  present: StoreEntry | undefined;
  listed: boolean;
  /** The ref or the keys differ. */
  retargeted: boolean;
  newCredential: boolean;
}

/** Checks a request, and sets it against what the home has. Changes nothing. */
export function compare(context: Context, request: StoreRequest): Comparison {
  const { name } = request;
  const stores = readStoreList(context);
  checkStoreName(name, stores);
  const location = locateStore(context, request.url);
  const ref = request.ref === undefined || request.ref === "HEAD" ? undefined : checkRef(request.ref);
  const listed = stores.find((entry) => entry.name === name);
  const known = listed ?? unlistedStore(context, name);
  const present = known && isPresent(context, known) ? known : undefined;
  // A store that is only listed holds its name too, unless the setup that listed it never finished.
  const holder = present ?? (existsSync(context.home.database) ? listed : undefined);
  if (holder && !isSameStoreUrl(holder.url, location.url)) {
    const folder = storeFolder(context, holder);
    const message = `the store name ${name} stands for ${holder.url || folder} in this home, not for ${location.url}`;
    throw new ClydeError("conflict", message, {
      hint: listed
        ? `to replace that store, run \`clyde store remove ${name}\` first`
        : `to replace that store, move ${folder} aside first`,
    });
  }
  const { kind, url } = present ?? { kind: kindOf(location), url: location.url };
  const wanted: StoreEntry = { name, kind, url, ref, signers: request.signers ?? known?.signers };
  if (kind === "folder") {
    // Refuses keys, which a folder cannot honour either.
    signersOf(context, wanted);
    if (ref) {
      throw new ClydeError("store", `${url} is a plain folder, so it has no ref ${ref}`, {
        hint: "leave the ref out, or give the top folder of a git repository",
      });
    }
  }
  const checkout = present?.kind === "git" ? present : undefined;
  return {
    wanted,
    location,
    present,
    listed: listed !== undefined,
    retargeted:
      checkout !== undefined && (checkout.ref !== ref || `${checkout.signers}` !== `${wanted.signers}`),
    newCredential:
      checkout !== undefined &&
      location.address !== location.url &&
      location.address !== remoteOf(storeFolder(context, checkout)),
  };
}

function checkStoreName(name: string, stores: readonly StoreEntry[]): void {
  if (checkName(name, "store").toLowerCase() === STARTER_STORE) {
    throw new ClydeError("conflict", `the name ${name} is reserved for the built-in store`, {
      hint: "choose another name",
    });
  }
  // Two such names would share a folder on macOS and Windows.
  const twin = [MAIN_STORE, ...stores.map((entry) => entry.name)].find(
    (other) => other !== name && other.toLowerCase() === name.toLowerCase(),
  );
  if (twin) {
    throw new ClydeError("conflict", `the store names ${name} and ${twin} differ only in case`, {
      hint: `write ${twin}, or choose another name`,
    });
  }
}

function kindOf({ url, local }: StoreLocation): StoreEntry["kind"] {
  if (!local || !unlessMissing(() => statSync(url))?.isDirectory()) return "git";
  const has = (name: string): boolean => existsSync(join(url, name));
  return has(".git") || (has("HEAD") && has("objects")) ? "git" : "folder";
}
