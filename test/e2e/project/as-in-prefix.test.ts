import { describe, expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import { pkg, script } from "../../support/package-builder.js";
import { addProject } from "../../support/projects.js";
import { lacks, pressTab, runInShell, SHELLS } from "../../support/shells.js";

const TEXT = `$(id) \`id\` 'a' "b" \\n * {{home}}`;

test.skipIf(lacks("sh"))("a package's variables reach each shell while it is installed", async () => {
  const home = await homeWith(pkg("jdk", { env: { JAVA_HOME: "${prefix}/opt/jdk", TEXT } }).release("1.0.0"));
  const shells = Object.keys(SHELLS).filter((shell) => !lacks(shell));
  const seenBy = (shell) =>
    runInShell(home, shell, [SHELLS[shell].source, `sh -c 'printf %s "$JAVA_HOME$TEXT"'`]);

  await home.ok("install", "jdk");
  for (const shell of shells) expect(await seenBy(shell), shell).toBe(`${home.prefix}/opt/jdk${TEXT}`);
  await home.ok("uninstall", "jdk");
  for (const shell of shells) expect(await seenBy(shell), shell).toBe("");
});

describe("a project's tool", () => {
  async function projectWithTool() {
    const entries = {
      "bin/tool": script("tool"),
      "share/man/man1/tool.1": ".TH TOOL 1\n",
      "share/bash-completion/completions/tool": "complete -W frobnicate tool\n",
      "share/zsh-completions/_tool": "#compdef tool\ncompadd frobnicate\n",
      "share/fish/vendor_completions.d/tool.fish": "complete -c tool -f -a frobnicate\n",
    };
    const home = await homeWith(pkg("tool").release("1.0.0", { entries }));
    const project = addProject(home, "app", "packages: [tool]\nenv: {A: b}");
    await project.ok("sync");
    return { home, project };
  }

  for (const shell of ["bash", "zsh", "fish"]) {
    test.skipIf(lacks("zsh", shell))(`completes in ${shell}`, async () => {
      const { home } = await projectWithTool();
      const compinit = shell === "zsh" ? ["bindkey -e; autoload -Uz compinit; compinit -u"] : [];

      expect(
        await pressTab(home, shell, [...compinit, SHELLS[shell].source, "cd app"], ["tool frob"]),
      ).toEqual(["tool frobnicate"]);
    });
  }

  test.skipIf(lacks("man"))("has its man page", async () => {
    const { project } = await projectWithTool();

    expect(await project.exec("man -w tool")).toMatch(/environments\/\w+\/inst\/share\/man\/man1\/tool.1$/);
  });
});
