import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../../context/context.js";
import { ClydeError, messageOf } from "../../../system/error.js";
import { uniqueSuffix } from "../../../system/files.js";
import { commitOf, runGit } from "../git/git.js";

/** Git would otherwise also accept a signature that the user's GPG keyring, or their own verifier, trusts. */
const ONLY_OUR_KEYS = [
  "gpg.openpgp.program=false",
  "gpg.x509.program=false",
  "gpg.ssh.program=ssh-keygen",
  "gpg.minTrustLevel=fully",
];

/** Fails unless one of the SSH keys in `signers` signed the commit. */
export async function verifyCommit(
  context: Context,
  folder: string,
  revision: string,
  signers: readonly string[],
  hint: string,
): Promise<void> {
  const commit = await commitOf(context, folder, revision);
  const refusal = (reason: string): ClydeError =>
    new ClydeError("untrusted", `commit ${commit.slice(0, 7)} ${reason}`, { hint });
  const [header = ""] = (await runGit(context, folder, ["cat-file", "commit", commit])).split("\n\n");
  const kind = /^gpgsig\S* -----BEGIN (\w+)/m.exec(header)?.[1];
  if (kind !== "SSH") throw refusal(kind ? "is signed, but not with an SSH key" : "is not signed");

  const file = join(folder, ".git", `clyde-signers-${uniqueSuffix()}`);
  writeFileSync(file, `${signers.join("\n")}\n`);
  try {
    const config = [...ONLY_OUR_KEYS, `gpg.ssh.allowedSignersFile=${file}`];
    await runGit(context, folder, ["verify-commit", commit], config);
  } catch (error) {
    context.signal?.throwIfAborted();
    const said = messageOf(error);
    if (/cannot (run|spawn) ssh-keygen|is needed for ssh signature|bad\/incompatible signature/.test(said)) {
      throw new ClydeError("unsupported", "this machine cannot check SSH signatures", {
        hint: "install git 2.34 or later, and ssh-keygen from OpenSSH 8.2 or later",
      });
    }
    const key = /SHA256:\S+/.exec(said)?.[0];
    throw refusal(key ? `is signed by a key that is not trusted (${key})` : `has a bad signature: ${said}`);
  } finally {
    rmSync(file, { force: true });
  }
}
