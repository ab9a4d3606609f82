import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Context } from "../../context/context.js";
import { expandTilde } from "../../context/user-folders.js";
import { ClydeError } from "../../system/error.js";
import { unlessMissing } from "../../system/files.js";
import { publicUrl } from "../../system/public-url.js";

export interface StoreLocation {
  /** What git is given. It may hold a credential. */
  address: string;
  /** What is shown and saved. */
  url: string;
  /** Whether both are an absolute path on this machine. */
  local: boolean;
}

const NETWORK_URL = /^(https?|git|ssh|git\+ssh|ssh\+git):\/\/(?!-)(?![^/]*@-)[^/\s]/i;
const SCP_ADDRESS = /^(?!-)(?![^:]*@-)[^/\\:\s]+:(?!:|\/\/|-)/;
/** As git reads it, a colon before any slash makes a remote, unless it follows a drive letter. */
const REMOTE = /^(?![A-Za-z]:[/\\])[^/\\]*:/;

/** Checks where a store is said to be. A relative path starts at `base`. */
export function locateStore({ host }: Context, text: string, base: string = host.cwd): StoreLocation {
  const remote = REMOTE.test(text) && !/^file:\/\//i.test(text);
  const wellFormed = !remote || NETWORK_URL.test(text) || SCP_ADDRESS.test(text);
  if (remote && /\s.*@/.test(text)) {
    // Not repeated, since the space hides where a password ends.
    throw new ClydeError("store", "the store's URL has a space in its login", { hint: "write it as %20" });
  }
  if (!wellFormed || /^-|^\s*$|\p{Cc}/u.test(text)) throw notAStoreUrl(text);
  if (remote) return { address: text, url: publicUrl(text, "drop"), local: false };
  const path = resolve(base, expandTilde(pathOf(text), host.userHome));
  return { address: path, url: path, local: true };
}

export function isRemote(url: string): boolean {
  return REMOTE.test(url) && !/^file:/i.test(url);
}

export function isSameStoreUrl(a: string, b: string): boolean {
  return a === b || (a !== "" && b !== "" && identityOf(a) === identityOf(b));
}

/** A ref must be a plain name: git would read some other texts as an option or as a refspec. */
export function checkRef(ref: string): string {
  if (!/^$|^[-+./]|[\s\p{Cc}~^:?*[\\]|\.\.|@\{|\/[/.]|[/.]$/u.test(ref)) return ref;
  throw new ClydeError("store", `"${ref}" is not a git ref`, { hint: "give a branch, a tag or a commit" });
}

function identityOf(url: string): string {
  if (isRemote(url)) return url.replace(/(\.git)?\/*$/, "");
  return unlessMissing(() => realpathSync(pathOf(url))) ?? pathOf(url);
}

function pathOf(text: string): string {
  try {
    return /^file:\/\//i.test(text) ? fileURLToPath(text) : text;
  } catch {
    throw notAStoreUrl(text);
  }
}

function notAStoreUrl(text: string): ClydeError {
  return new ClydeError("store", `"${publicUrl(text, "drop")}" is not a store's URL`, {
    hint: "give an https://, http://, ssh:// or git:// URL, USER@HOST:PATH, or the path of a folder",
  });
}
