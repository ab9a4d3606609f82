import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyHome } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { hasCommand, runProcess } from "../../support/process.js";
import { projectWith } from "../../support/project.js";
import { PROJECT_ROOT } from "../../support/scratch.js";

/** The first script under a heading of the guide. */
function scriptUnder(heading) {
  const guide = readFileSync(join(PROJECT_ROOT, "docs/guides/dotfiles.md"), "utf8");
  return /```sh\n(.*?)```/s.exec(guide.slice(guide.indexOf(`\n## ${heading}\n`)))[1];
}

/** A new machine with clyde on PATH and a locked manifest at these paths, after the store has moved on. */
async function newMachine(manifest, lock) {
  const first = await projectWith(pkg("just").release("1.0.0"));
  first.declare("packages: [just]");
  await first.ok("sync");
  first.store.publish(pkg("just").release("2.0.0"));
  const home = await emptyHome({ server: first.server });
  home.write(manifest, first.read("clyde.config.yaml"));
  home.write(lock, first.read("clyde.lock"));
  home.write("bin/clyde", `#!/bin/sh\nexec '${first.prefix}/bin/clyde' "$@"\n`, 0o755);
  const env = { ...home.env, SHELL: "/bin/sh", PATH: join(home.userHome, "bin") + delimiter + home.env.PATH };
  return { home, first, sh: (...args) => runProcess("sh", args, { env, cwd: home.userHome }) };
}

describe.skipIf(process.platform === "win32")("the dotfiles guide", () => {
  test("its plain script sets up a machine, and can be run again", async () => {
    const { home, sh } = await newMachine("dotfiles/clyde.config.yaml", "dotfiles/clyde.lock");
    const script = home.write("dotfiles/install.sh", scriptUnder("A plain script"));

    expect(await sh(script)).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining("Installed just 1.0.0"),
    });
    expect(await sh(script)).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining("Already in sync"),
    });

    expect((await sh("-c", ". ~/.profile; just")).stdout).toBe("1.0.0\n");
  });

  test("its chezmoi script installs from the user's config", async () => {
    const { home, sh } = await newMachine(".config/clyde/config.yaml", ".config/clyde/clyde.lock");

    expect((await sh("-c", scriptUnder("chezmoi"))).exitCode).toBe(0);
    expect(await home.run("just")).toBe("1.0.0");
  });

  test.skipIf(!hasCommand("chezmoi"))(
    "chezmoi runs that script at first, and when the lock changes",
    async () => {
      const source = ".local/share/chezmoi";
      const files = ["config.yaml", "clyde.lock"].map((name) => `${source}/dot_config/clyde/${name}`);
      const { home, first, sh } = await newMachine(...files);
      home.write(`${source}/run_onchange_after_clyde.sh.tmpl`, scriptUnder("chezmoi"));
      const apply = () => sh("-c", "chezmoi apply");

      expect(await apply()).toMatchObject({ exitCode: 0, stdout: "Installed just 1.0.0\n" });
      expect(await apply()).toMatchObject({ exitCode: 0, stdout: "" });

      await first.ok("update");
      await first.ok("lock", "--upgrade");
      home.write(files[1], first.read("clyde.lock"));
      expect((await apply()).exitCode).toBe(0);
      expect(await home.run("just")).toBe("2.0.0");
    },
  );

  test("its CI lines run the locked tool", async () => {
    const { sh } = await newMachine("clyde.config.yaml", "clyde.lock");

    expect(await sh("-ec", scriptUnder("CI"))).toMatchObject({
      exitCode: 0,
      stdout: "Installed just 1.0.0\n1.0.0\n",
    });
  });
});
