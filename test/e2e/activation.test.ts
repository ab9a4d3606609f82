import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { furnishedHome, lacks, runInShell, SHELLS, variablesAfter } from "../support/shells.js";

const AWKWARD = 'it\'s "a" $HOME `id` $(id) ’é日本 [a-z]* {{prefix}} !! %s;&#\nline';
const { PATH } = process.env;

const active = ({ root, prefix }, others = {}) => ({
  CLYDE_HOME: root,
  CLYDE_INST_DIR: prefix,
  PATH: `${prefix}/bin:${PATH}`,
  MANPATH: `${prefix}/share/man:`,
  XDG_DATA_DIRS: `${prefix}/share:/usr/local/share:/usr/share`,
  ...others,
});

for (const [shell, { source }] of Object.entries(SHELLS)) {
  // PowerShell puts its own folder on PATH, and takes a backslash for a slash.
  const ownPath = shell === "pwsh" ? [`$env:PATH = $env:WANTED_PATH`] : [];
  const awkward = shell === "pwsh" ? AWKWARD : `${AWKWARD}\\`;
  const after = (home, lines, env = {}) =>
    variablesAfter(home, shell, [...ownPath, ...lines], { WANTED_PATH: env.PATH ?? PATH, ...env });

  describe.skipIf(lacks(shell))(shell, () => {
    test("activates a home of any name, and twice is the same as once", async () => {
      const home = await furnishedHome(awkward);

      expect(await after(home, [source])).toEqual(active(home));
      expect(await after(home, [source, source])).toEqual(active(home));
    });

    test("moves the prefix to the front of each list, and keeps the rest, as `env --json` does", async () => {
      const home = await furnishedHome();
      const env = {
        PATH: `/first:${home.prefix}/bin:${home.prefix}/bin:${home.prefix}/bin2:${PATH}`,
        MANPATH: `:/my man:${home.prefix}/share/man`,
        XDG_DATA_DIRS: "/a:/b",
      };
      const expected = active(home, {
        PATH: `${home.prefix}/bin:/first:${home.prefix}/bin2:${PATH}`,
        MANPATH: `${home.prefix}/share/man::/my man`,
        XDG_DATA_DIRS: `${home.prefix}/share:/a:/b`,
      });

      expect(await after(home, [source], env)).toEqual(expected);
      expect(await home.json("env", { env })).toEqual(expected);
    });

    test("takes an empty list for an unset one", async () => {
      const home = await furnishedHome();

      expect(await after(home, [source], { MANPATH: "", XDG_DATA_DIRS: "" })).toEqual(active(home));
    });

    test("runs the line that setup prints", async () => {
      const home = await emptyHome({ folderName: awkward });
      const name = shell === "busybox" ? "ash" : shell;
      const { stdout } = await home.ok("setup", "-u", { env: { SHELL: `/usr/bin/${name}` } });

      expect(await after(home, [stdout.split("\n\n  ")[1]])).toEqual(active(home));
    });

    test("evaluates what `env` prints", async () => {
      const home = await furnishedHome(awkward);
      const name = shell === "busybox" ? "sh" : shell;
      const printed = await home.ok("env", ...(shell === "nu" ? ["--json"] : ["--shell", name]));
      const evaluate = {
        fish: "echo $CODE | source",
        nu: "$env.CODE | from json | load-env",
        pwsh: "Invoke-Expression $env:CODE",
      };

      const lines = [evaluate[shell] ?? 'eval "$CODE"'];
      expect(await after(home, lines, { CODE: printed.stdout })).toEqual(active(home));
    });
  });
}

test.skipIf(lacks("dash"))("an empty PATH does not gain the working folder", async () => {
  const home = await furnishedHome();

  for (const emptied of ["PATH=", "unset PATH"]) {
    const output = await runInShell(home, "dash", [emptied, SHELLS.dash.source, 'echo "$PATH"']);
    expect(output).toBe(`${home.prefix}/bin\n`);
  }
});

test.skipIf(lacks("dash"))("activate.sh leaves no variable of its own behind", async () => {
  const home = await furnishedHome();

  expect(await runInShell(home, "dash", [SHELLS.dash.source, "set"])).not.toContain("_clyde");
});

test
  .skipIf(lacks("zsh"))
  .each([
    "setopt ksh_arrays sh_word_split glob_subst extended_glob rc_quotes warn_create_global",
    "emulate sh",
  ])("zsh gives the same result after `%s`", async (options) => {
  const home = await furnishedHome(AWKWARD);
  const { source } = SHELLS.zsh;
  const count = "emulate zsh; print ${#${(M)fpath:#*/inst/share/zsh-completions}}";

  expect(await variablesAfter(home, "zsh", [options, source, source])).toEqual(active(home));
  expect(await runInShell(home, "zsh", [options, source, source, count])).toBe("1\n");
});

test.skipIf(lacks("dash", "man"))(
  "man finds a package's page and ours, and still looks where it did",
  async () => {
    const entries = { "bin/tool": script("hi"), "share/man/man1/tool.1": ".TH TOOL 1\n.SH NAME\ntool\n" };
    const home = await homeWith(pkg("tool").release("1.0.0", { entries }));
    await home.ok("install", "tool");

    const before = await runInShell(home, "dash", ["man -w 2> /dev/null"]);
    const output = await runInShell(home, "dash", [
      SHELLS.dash.source,
      "man -w tool clyde clydetools",
      "man -w 2> /dev/null",
    ]);

    const lines = output.trim().split("\n");
    expect(lines.pop().split(":")).toEqual(expect.arrayContaining(before.trim().split(":")));
    expect(lines).toEqual(
      ["tool", "clyde", "clydetools"].map((name) => `${home.prefix}/share/man/man1/${name}.1`),
    );
  },
);

test.skipIf(lacks())("a home that PATH cannot hold is refused", async () => {
  const home = await emptyHome({ folderName: "a:b" });

  for (const command of [["setup", "-u"], ["env"]]) {
    expect(await home.fails(...command)).toContain(`PATH cannot hold ${home.root}`);
  }
  expect(existsSync(home.root)).toBe(false);
  expect(await home.fails("install", "just")).toContain("PATH cannot hold");
  expect(existsSync(join(home.root, "scripts"))).toBe(false);
});

test("env needs no home and makes none", async () => {
  const home = await emptyHome();

  expect((await home.ok("env", { env: { SHELL: "/bin/fish" } })).stdout).toContain("set -gx CLYDE_HOME");
  expect((await home.ok("env", "--shell", "cmd")).stdout).toContain(`set "CLYDE_HOME=${home.root}"\r\n`);
  expect(await home.clyde("env", "--shell", "tcsh")).toMatchObject({ exitCode: 2, stdout: "" });
  expect(readdirSync(home.userHome)).toEqual([]);
});

test("env activates a manifest's own home", async () => {
  const home = await emptyHome();
  const file = home.write("project/clyde.config.yaml", "home: .clyde\npackages: []\n");
  const project = join(home.userHome, "project");

  expect((await home.json("env", { cwd: project })).CLYDE_HOME).toBe(join(project, ".clyde"));
  expect((await home.json("env", "--file", file)).CLYDE_HOME).toBe(join(project, ".clyde"));
  expect((await home.json("env")).CLYDE_HOME).toBe(home.root);
  expect(await home.fails("env", "--file", "missing.yaml")).toContain("missing.yaml");
});
