import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { hasCommand } from "../../support/process.js";
import { writeFile } from "../../support/scratch.js";
import { newKey, sign } from "../../support/signing.js";

const tool = (version, name = "tool") => pkg(name).release(version);

async function signedHome(...packages) {
  const [home, key] = [await emptyHome(), newKey()];
  home.store = new GitStore(home.server).publish(...packages);
  symlinkSync("tool.yaml", join(home.store.folder, "packages/alias.yaml"));
  sign(home.store.commit(), key);
  await home.ok("store", "add", "work", home.store.folder, "--signers", key);
  return Object.assign(home, { key, checkout: (path) => join(home.root, "stores/work/packages", path) });
}

describe.skipIf(!hasCommand("ssh-keygen") || process.platform === "win32")("a signed store", () => {
  test.each([
    ["its parent", []],
    ["a commit of an earlier day", ["2001-01-01T00:00:00Z"]],
  ])("goes back to %s only with --reset", async (_, [date]) => {
    const home = await signedHome(tool("1.0.0"));
    sign(home.store.publish(tool("2.0.0")), home.key);
    await home.ok("update");
    git(home.store.folder, "reset", "--hard", "HEAD~");
    if (date) sign(home.store, home.key, date);

    expect(await home.fails("update")).toMatch(/is older than.*\nhint: .*--reset work/);
    expect((await home.json("resolve", "tool"))[0].version).toBe("2.0.0");
    await home.ok("update", "--reset");
    expect((await home.json("resolve", "tool"))[0].version).toBe("1.0.0");
  });

  test("moves on to a child whose author's clock was behind", async () => {
    const home = await signedHome(tool("1.0.0"));
    sign(home.store.publish(tool("2.0.0")), home.key, "2001-01-01T00:00:00Z");

    await home.ok("update");

    expect((await home.json("resolve", "tool"))[0].version).toBe("2.0.0");
  });

  test("installs and upgrades only from files that are as they were signed", async () => {
    const extra = pkg("extra").release("1.0.0").extraFile("start", "signed");
    const home = await signedHome(tool("1.0.0"), tool("1.0.0", "other"), tool("1.0.0", "just"), extra);
    await home.ok("install", "tool");
    writeFile(home.checkout("tool.yaml"), tool("6.6.6").toYaml(home.server));
    writeFile(home.checkout("added.yaml"), tool("6.6.6", "added").toYaml(home.server));
    writeFile(home.checkout("extra/extra_files/start"), "edited");
    rmSync(home.checkout("just.yaml"));

    expect(await home.fails("upgrade")).toContain(
      "packages/tool.yaml in the work store is not as it was signed",
    );
    for (const name of ["tool", "alias", "added", "extra", "just"])
      for (const command of ["install", "add"])
        expect(await home.fails(command, name)).toContain("is not as it was signed");
    await home.ok("install", "other");
    await home.ok("update", "--reset");
    await home.ok("install", "tool", "extra");
  });

  test("is not read at a commit that was made in the checkout", async () => {
    const home = await signedHome(tool("1.0.0"));
    writeFile(home.checkout("tool.yaml"), tool("6.6.6").toYaml(home.server));
    git(home.checkout(""), "commit", "--all", "--message=Edit");

    expect(await home.fails("install", "tool")).toContain("is not signed");
  });
});
