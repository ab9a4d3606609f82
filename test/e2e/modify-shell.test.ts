import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { runProcess } from "../support/process.js";
import { scratchFolder } from "../support/scratch.js";
import { lacks } from "../support/shells.js";

const modify = (home, shell, env = {}) =>
  home.ok("setup", "-u", "--modify-shell", {
    env: { SHELL: `/bin/${shell}`, CLYDE_PLATFORM: "x86_64-linux", ...env },
  });
const read = (home, path) => fs.readFileSync(join(home.userHome, path), "utf8");
const block = (line) => `# Tools installed by clyde\n${line}\n`;
const SH_LINE = 'if [ -r "$HOME"/clyde/scripts/activate.sh ]; then . "$HOME"/clyde/scripts/activate.sh; fi';
const FISH_LINE =
  "if test -r $HOME/clyde/scripts/activate.fish; source $HOME/clyde/scripts/activate.fish; end";
const NU_LINE =
  'source (if ("~/clyde/scripts/activate.nu" | path exists) { "~/clyde/scripts/activate.nu" } else { null })';
const powerShellLine = (path) =>
  `if (Test-Path -LiteralPath (Join-Path $HOME ${path})) { . (Join-Path $HOME ${path}) }`;

describe.skipIf(lacks())("setup", () => {
  test.each([undefined, "/bin/sh", "/bin/bash", "/usr/bin/zsh-5.9", "/bin/tcsh", "/bin/constructor"])(
    "names activate.sh for SHELL=%s, and touches nothing outside the home",
    async (SHELL) => {
      const home = await emptyHome();

      const { stdout } = await home.ok("setup", "-u", { env: { SHELL } });

      expect(stdout).toContain(`\n  . ${home.root}/scripts/activate.sh\n`);
      expect(fs.readdirSync(home.userHome)).toEqual(["clyde"]);
    },
  );

  test("a second time rewrites no script and nothing in the prefix", async () => {
    const home = await homeWith();
    const stamps = () =>
      [home.prefix, join(home.root, "scripts")].flatMap((folder) =>
        fs
          .readdirSync(folder, { recursive: true })
          .map((path) => [path, fs.lstatSync(join(folder, path)).ctimeMs]),
      );
    const before = stamps();

    await home.ok("setup", "--url", home.store.folder);

    expect(stamps()).toEqual(before);
  });
});

describe.skipIf(lacks())("setup --modify-shell", () => {
  test.each([
    ["dash", {}, ".profile", SH_LINE],
    ["bash", {}, ".bashrc", SH_LINE],
    ["bash", {}, ".profile", SH_LINE],
    ["bash", { CLYDE_PLATFORM: "aarch64-macos" }, ".bash_profile", SH_LINE],
    ["zsh", {}, ".zshrc", SH_LINE],
    ["zsh", { ZDOTDIR: "dots" }, "dots/.zshrc", SH_LINE],
    ["zsh", { ZDOTDIR: "~/dots" }, "dots/.zshrc", SH_LINE],
    ["fish", {}, ".config/fish/config.fish", FISH_LINE],
    ["fish", { XDG_CONFIG_HOME: "~/xdg" }, "xdg/fish/config.fish", FISH_LINE],
    ["fish", { XDG_CONFIG_HOME: "relative" }, ".config/fish/config.fish", FISH_LINE],
    ["nu", {}, ".config/nushell/config.nu", NU_LINE],
    [
      "pwsh",
      {},
      ".config/powershell/Microsoft.PowerShell_profile.ps1",
      powerShellLine("'clyde/scripts/activate.ps1'"),
    ],
  ])("for %s %o adds one line to %s", async (shell, env, file, line) => {
    const home = await emptyHome();

    expect((await modify(home, shell, env)).stdout).toContain(
      `Added the activation to ${home.userHome}/${file}`,
    );
    expect((await modify(home, shell, env)).stdout).toContain("already activates");
    expect(read(home, file)).toBe(block(line));
  });

  for (const [shell, flag] of [
    ["dash", "-l"],
    ["bash", "-i"],
    ["bash", "-l"],
    ["zsh", "-i"],
    ["fish", "-l"],
    ["nu", "-l"],
    ["pwsh", "-NoLogo"],
  ]) {
    test.skipIf(lacks(shell) || process.platform !== "linux")(
      `a new ${shell} ${flag} finds clyde`,
      async () => {
        const home = await emptyHome({ folderName: "it's #1\n$here" });
        await modify(home, shell);
        expect((await modify(home, shell)).stdout).toContain("already activates");

        const env = { ...home.env, CLYDE_HOME: undefined };
        const { stdout } = await runProcess(shell, [flag, "-c", "clyde env --json"], { env, detached: true });

        expect(JSON.parse(stdout).CLYDE_HOME).toBe(home.root);
      },
    );

    test.skipIf(lacks(shell) || process.platform !== "linux")(
      `${shell} ${flag} can share the file with another user, who may lack clyde`,
      async () => {
        const home = await emptyHome();
        await modify(home, shell);
        const other = join(scratchFolder(), "another user");
        fs.cpSync(home.userHome, other, { recursive: true });
        fs.rmSync(home.root, { recursive: true });
        const marks = { sh: "echo found", fish: "echo found", nu: "print found", ps1: "echo found" };
        for (const [ending, text] of Object.entries(marks))
          fs.writeFileSync(join(other, `clyde/scripts/activate.${ending}`), text);
        const start = () =>
          runProcess(shell, [flag, "-c", "echo started"], {
            env: { ...home.env, HOME: other },
            detached: true,
          });

        const { stdout } = await start();
        fs.rmSync(join(other, "clyde"), { recursive: true });

        expect(stdout).toBe("found\nstarted\n");
        expect(await start()).toMatchObject({
          exitCode: 0,
          stdout: "started\n",
          stderr: expect.not.stringContaining("activate"),
        });
      },
    );
  }

  test("names a home outside the user's folder in full", async () => {
    const home = await emptyHome();
    const root = join(scratchFolder(), "tools");

    await modify(home, "zsh", { CLYDE_HOME: root });

    expect(read(home, ".zshrc")).toContain(`then . ${root}/scripts/activate.sh; fi`);
  });

  test.each([
    ["RemoteSigned", true],
    ["Restricted", false],
    ["AllSigned", false],
  ])("under the execution policy %s, writes a PowerShell profile: %s", async (policy, writes) => {
    const home = await emptyHome();
    const profile = join(home.userHome, "OneDrive/Microsoft.PowerShell_profile.ps1");
    const answer = `echo ${btoa(profile)}; echo "\${PSExecutionPolicyPreference:-${policy}}"`;
    const PATH = dirname(home.write("bin/powershell", `#!/bin/sh\n${answer}\n`, 0o755));

    const { stderr } = await modify(home, "pwsh", {
      CLYDE_PLATFORM: "x86_64-windows",
      PATH,
      PSExecutionPolicyPreference: "Bypass",
    });

    expect(fs.existsSync(profile)).toBe(writes);
    expect(stderr.includes("Set-ExecutionPolicy -Scope CurrentUser RemoteSigned")).toBe(!writes);
  });

  test("writes through a symlink, and keeps every byte and the mode", async () => {
    const home = await emptyHome();
    const content = Buffer.from("# caf\xe9\r\nalias l=ls", "latin1");
    const target = home.write("dotfiles/bashrc", content, 0o600);
    fs.symlinkSync("dotfiles/bashrc", join(home.userHome, ".bashrc"));

    await modify(home, "bash");

    expect(fs.readlinkSync(join(home.userHome, ".bashrc"))).toBe("dotfiles/bashrc");
    expect(fs.statSync(target).mode & 0o777).toBe(0o600);
    const added = `\n\n${block(SH_LINE)}`;
    expect(fs.readFileSync(target)).toEqual(Buffer.concat([content, Buffer.from(added)]));
  });

  test.each(["utf-16le", "utf-16be"])("adds to a %s profile in its encoding", async (encoding) => {
    const home = await emptyHome({ folderName: "é" });
    const bytes = Buffer.from("\ufeffSet-Alias l ls\r\n", "utf16le");
    const file = ".config/powershell/Microsoft.PowerShell_profile.ps1";
    const profile = home.write(file, encoding === "utf-16be" ? bytes.swap16() : bytes);

    await modify(home, "pwsh");
    await modify(home, "pwsh");

    const line = powerShellLine('"$([char]0xe9)/scripts/activate.ps1"');
    expect(new TextDecoder(encoding).decode(fs.readFileSync(profile))).toBe(
      `Set-Alias l ls\n\n${block(line)}`.replaceAll("\n", "\r\n"),
    );
  });

  test("on macOS, makes no .bash_profile that would hide a .profile", async () => {
    const home = await emptyHome();
    home.write(".profile", "");

    await modify(home, "bash", { CLYDE_PLATFORM: "aarch64-macos" });

    expect(fs.readdirSync(home.userHome)).toEqual([".profile", "clyde"]);
    expect(read(home, ".profile")).toContain("activate.sh");
  });

  test.each([
    ["source ~/clyde/scripts/activate.sh", false],
    ['[ -d ~/clyde ] && . "${HOME}/clyde/scripts/activate.sh" # tools', false],
    ["# . ~/clyde/scripts/activate.sh", true],
    [". ~/other/clyde/scripts/activate.sh", true],
  ])("beside the user's own `%s`, adds a line: %s", async (line, adds) => {
    const home = await emptyHome();
    home.write(".bashrc", `${line}\n`);

    await modify(home, "bash");

    expect(read(home, ".bashrc") !== `${line}\n`).toBe(adds);
  });

  test.each([
    [{ SHELL: "/bin/tcsh" }, [], "no activation script for the shell /bin/tcsh"],
    [{}, ["--shell", "cmd"], "cmd has no start-up file"],
  ])("refuses %o %o before it does anything", async (env, flags, message) => {
    const home = await emptyHome();

    expect(await home.fails("setup", "-u", "--modify-shell", ...flags, { env })).toContain(message);
    expect(fs.readdirSync(home.userHome)).toEqual([]);
  });

  test("gives the line when the file cannot be written", async () => {
    const home = await homeWith();
    fs.symlinkSync("gone/bashrc", join(home.userHome, ".bashrc"));

    const stderr = await home.fails("setup", "-u", "--modify-shell", "--shell", "bash", {
      env: { CLYDE_PLATFORM: "x86_64-linux" },
    });

    expect(stderr).toContain(`add this line to it yourself: ${SH_LINE}`);
  });
});
