import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GitStore } from "../support/git-store.js";
import { emptyHome } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

// Each snapshot is all that a user sees on one journey. `npx vitest run test/e2e/journeys -u` refreshes them.

class Transcript {
  lines = [];

  constructor(home, store) {
    Object.assign(this, { home, store, cwd: home.userHome });
  }

  /** One download at a time, so that their lines keep an order. */
  async run(...commands) {
    for (const command of commands) {
      const args = command.replace("STORE", this.store.folder).split(" ");
      const env = { SHELL: "/bin/sh", CLYDE_PARALLEL_DOWNLOADS: "1" };
      const { stdout, stderr, exitCode } = await this.home.clyde(...args, { cwd: this.cwd, env });
      this.lines.push(
        `$ clyde ${command}\n${stderr}${stdout}${exitCode === 0 ? "" : `[exit ${exitCode}]\n`}`,
      );
    }
  }

  cat(file) {
    this.lines.push(`$ cat ${file}\n${readFileSync(join(this.cwd, file), "utf8")}`);
  }

  expectAs(name) {
    const text = this.lines
      .join("\n")
      .replaceAll(this.store.folder, "STORE")
      .replaceAll(this.home.userHome, "~")
      .replace(/\(\d+ B\)/g, "(SIZE)")
      .replace(/\b[0-9a-f]{7}\b/g, "COMMIT")
      .replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/g, "TIME");
    return expect(text).toMatchFileSnapshot(`journeys/${name}.txt`);
  }
}

async function newUser() {
  const home = await emptyHome();
  const store = new GitStore(home.server).publish(
    pkg("fd").release("9.0.0").release("10.2.0"),
    pkg("ripgrep").release("14.1.0"),
    pkg("finder", { depends: { fd: ">=9" } }).release("1.0.0"),
  );
  return new Transcript(home, store);
}

describe.skipIf(process.platform !== "linux")("the whole terminal output of", () => {
  test("the help", async () => {
    const user = await newUser();
    await user.run("--help", "install --help", "instal");
    await user.expectAs("help");
  });

  test("installing, upgrading and going back", async () => {
    const user = await newUser();
    await user.run(
      "setup --url STORE",
      "search rip",
      "install ripgre",
      "install ripgrep fd@9",
      "install fd",
      "list",
    );
    user.store.publish(pkg("ripgrep").release("14.1.1"));
    await user.run("update", "outdated", "upgrade", "history", "rollback", "verify", "uninstall fd ripgrep");
    await user.expectAs("install");
  });

  test("a manifest beside a pin", async () => {
    const user = await newUser();
    await user.run(
      "setup --url STORE --quiet",
      "pin fd@=9.0.0",
      "add finder --file clyde.config.yaml",
      "why fd",
    );
    await user.run("add fd@10", "unpin fd", "add fd@10");
    user.cat("clyde.config.yaml");
    await user.run("sync", "drop finder");
    await user.expectAs("manifest");
  });

  test("a project's tools", async () => {
    const user = await newUser();
    await user.run("setup --url STORE --quiet", "install fd --quiet");
    user.cwd = join(user.home.write("app/.tool-versions", "fd 9.0.0\n"), "..");
    await user.run("init");
    user.cat("clyde.config.yaml");
    await user.run("sync", "add ripgrep", "exec -- fd", "list --project", "list");
    await user.expectAs("project");
  });
});
