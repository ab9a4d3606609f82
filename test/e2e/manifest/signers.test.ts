import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { git } from "../../support/git-store.js";
import { pkg } from "../../support/package-builder.js";
import { hasCommand } from "../../support/process.js";
import { projectWith } from "../../support/project.js";

async function projectWithKey() {
  const home = await projectWith(pkg("a").release("1.0.0"));
  const key = home.path("key");
  execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", key]);
  const config = ["-c", "gpg.format=ssh", "-c", `user.signingKey=${key}`];
  const sign = () => git(home.store.folder, ...config, "commit", "--amend", "--no-edit", "--gpg-sign");
  return { home, key: `${key}.pub`, sign };
}

describe.skipIf(!hasCommand("ssh-keygen"))("a store with signers", () => {
  test("is refused unsigned by sync, lock, add and run", async () => {
    const { home, key } = await projectWithKey();
    await home.ok("setup", "--url", home.store.folder);
    home.configure({ signers: { main: key } });
    home.write("clyde.config.yaml", "packages: [a]");

    for (const words of [["sync"], ["lock"], ["add", "a"], ["run", "a"]])
      expect(await home.fails(...words)).toContain("is not signed");
  });

  test.each([
    ["a project's home", "main", { home: ".clyde" }],
    ["another name", "alias", {}],
  ])("keeps them in %s", async (_, name, rest) => {
    const { home, key, sign } = await projectWithKey();
    sign();
    await home.ok("store", "add", "main", home.store.folder, "--signers", key);
    home.store.publish(pkg("b").release("1.0.0"));
    home.write(
      ".clyderc",
      JSON.stringify({ stores: { [name]: home.store.folder }, packages: ["b"], ...rest }),
    );

    for (const words of [["sync", "--dry-run"], ["sync"], ["lock"], ["add", "b"]])
      expect(await home.fails(...words)).toContain("is not signed");
    sign();
    await home.ok("sync");
  });
});
