import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { hasCommand } from "../../support/process.js";
import { scratchFolder, writeFile } from "../../support/scratch.js";
import { newKey, sign } from "../../support/signing.js";

const tool = (version) => pkg("tool").release(version);
const offered = async (home) => (await home.json("resolve", "tool"))[0].version;

async function homeTrusting(key) {
  const home = await emptyHome();
  home.store = sign(new GitStore(home.server).publish(tool("1.0.0")), key);
  await home.ok("store", "add", "work", home.store.folder, "--signers", key);
  return home;
}

describe.skipIf(!hasCommand("ssh-keygen"))("a signed store", () => {
  test("moves only to a commit that a trusted key signed", async () => {
    const [key, stranger] = [newKey(), newKey()];
    const home = await homeTrusting(key);
    // Neither the file's removal nor the user's own trust changes which keys count.
    rmSync(key);
    const allowed = home.write("allowed", `friend ${readFileSync(stranger, "utf8")}`);
    git(home.userHome, "config", "--global", "gpg.ssh.allowedSignersFile", allowed);

    home.store.publish(tool("2.0.0"));
    expect(await home.fails("update")).toMatch(/commit \w{7} is not signed\nhint: the store stays at/);
    sign(home.store, stranger);
    expect(await home.fails("update", "--reset")).toContain("a key that is not trusted (SHA256:");
    expect(await offered(home)).toBe("1.0.0");

    sign(home.store, key);
    await home.ok("update");
    expect(await offered(home)).toBe("2.0.0");
  });

  test("refuses a commit that was altered after it was signed", async () => {
    const home = await homeTrusting(newKey());
    const { folder } = home.store;
    const altered = home.write("commit", `${git(folder, "cat-file", "commit", "HEAD")} again\n`);
    git(folder, "update-ref", "HEAD", git(folder, "hash-object", "-w", "-t", "commit", altered));

    expect(await home.fails("update")).toContain("has a bad signature");
  });

  test.skipIf(!hasCommand("gpg"))("refuses a GPG signature that the user's keyring trusts", async () => {
    const home = await homeTrusting(newKey());
    const env = { ...home.env, GNUPGHOME: scratchFolder() };
    const run = (program, ...args) =>
      execFileSync(program, args, { cwd: home.store.folder, env, stdio: "pipe" });
    onTestFinished(() => void run("gpgconf", "--kill", "all"));
    run("gpg", "--batch", "--passphrase=", "--quick-generate-key", "test <test@example.com>", "ed25519");
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    run("git", ...identity, "commit", "--allow-empty", "--gpg-sign", "--message=Signed");
    run("git", "verify-commit", "HEAD");

    expect(await home.fails("update", { env })).toContain("not with an SSH key");
  });

  test("is not cloned while its commit is unsigned", async () => {
    const [home, key] = [await emptyHome(), newKey()];
    const store = new GitStore(home.server).publish(tool("1.0.0"));
    const config = home.configure({ signers: { main: "keys" } });
    writeFile(
      join(dirname(config), "keys"),
      `test@example.com namespaces="git" ${readFileSync(key, "utf8")}`,
    );

    expect(await home.fails("setup", "--url", store.folder)).toContain("is not signed");
    expect(existsSync(join(home.root, "store"))).toBe(false);

    await home.ok("setup", "--url", sign(store, key).folder);
  });

  test("obeys keys that were configured after the clone, and is checked only once", async () => {
    const [home, key] = [await homeWith(tool("1.0.0")), newKey()];
    home.configure({ signers: { main: key, mian: key } });

    for (const command of ["setup", "update"]) expect(await home.fails(command)).toContain("is not signed");

    sign(home.store, key);
    expect((await home.ok("update")).stderr).toContain("gives signers to mian");
    await home.ok("setup");
    await home.ok("setup", { env: { PATH: scratchFolder() } });

    home.store.publish(tool("2.0.0"));
    git(join(home.root, "store"), "fetch");
    git(join(home.root, "store"), "reset", "--hard", "origin/main");
    expect(await home.fails("setup")).toContain("cannot trust the main store");
  });

  test("binds sync too, at the clone and later", async () => {
    const [home, key] = [await emptyHome(), newKey()];
    const store = new GitStore(home.server).publish(tool("1.0.0"));
    const declare = (packages) =>
      home.write("clyde.config.json", JSON.stringify({ stores: { work: store.folder }, packages }));
    declare(["tool"]);
    home.configure({ signers: { work: key } });

    expect(await home.fails("sync")).toContain("is not signed");
    sign(store.publish(pkg("other").release("1.0.0")), key);
    await home.ok("sync");

    home.configure({ signers: { work: newKey() } });
    declare(["tool", "other"]);
    expect(await home.fails("sync")).toContain("not trusted");
  });

  test("takes new keys only with a commit that they signed", async () => {
    const [old, fresh] = [newKey(), newKey()];
    const home = await homeTrusting(old);
    const rotate = ["store", "add", "work", home.store.folder, "--signers", fresh];

    expect(await home.fails(...rotate)).toContain("not trusted");
    await home.ok("update");

    sign(home.store.publish(tool("2.0.0")), fresh);
    await home.ok(...rotate);
    sign(home.store.publish(tool("3.0.0")), old);
    expect(await home.fails("update")).toContain("not trusted");
    expect(await offered(home)).toBe("2.0.0");
  });

  test("cannot be a plain folder, nor lose its keys by accident", async () => {
    const home = await homeWith(tool("1.0.0"));

    expect(await home.fails("store", "add", "plain", ".", "--signers", newKey())).toContain("plain folder");
    home.configure({ signers: { main: "~/missing" } });
    expect(await home.fails("update")).toContain(
      `there is no signers file ${join(home.userHome, "missing")}`,
    );
  });
});
