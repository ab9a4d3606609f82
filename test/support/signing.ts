import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { git } from "./git-store.js";
import { scratchFolder } from "./scratch.js";

/** Gives the public key's file. */
export function newKey() {
  const file = join(scratchFolder(), "key");
  execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", file]);
  return `${file}.pub`;
}

/** Signs the store's last commit, by default with the present time. */
export function sign(store, key, date) {
  const config = ["-c", "gpg.format=ssh", "-c", `user.signingKey=${key.replace(/\.pub$/, "")}`];
  const env = date ? { GIT_COMMITTER_DATE: date } : {};
  git(
    { folder: store.folder, env },
    ...config,
    "commit",
    "--amend",
    "--allow-empty",
    "--no-edit",
    "--gpg-sign",
  );
  return store;
}
