import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isProgramFile } from "../../src/prefix/own-files.js";
import { GitStore } from "../support/git-store.js";
import { emptyHome } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { furnishedHome, lacks, pressTab, runInShell, SHELLS } from "../support/shells.js";

const BASH_COMPLETION = "/usr/share/bash-completion/bash_completion";

const WIDGET = pkg("widget").release("1.0.0", {
  entries: {
    "bin/widget": script("1.0.0"),
    "share/bash-completion/completions/widget.bash": "complete -W frobnicate widget\n",
    "share/zsh-completions/_widget": "#compdef widget\ncompadd frobnicate\n",
    "share/fish/vendor_completions.d/widget.fish": "complete -c widget -f -a frobnicate\n",
  },
});

/** What is typed before Tab, and the line afterwards. */
const COMPLETIONS = {
  "widget fr": "widget frobnicate",
  "clyde inst": "clyde install",
  "clyde --set a=b -q unins": "clyde --set a=b -q uninstall",
  "clyde install --reins": "clyde install --reinstall",
  "clyde install widget wo": "clyde install widget wombat",
  "clyde install main/wo": "clyde install main/wombat",
  "clyde install ./my": "clyde install ./my tool.yaml",
  "clyde install --from-list wi": "clyde install --from-list wishes.txt",
  "clyde install --from-list wishes.txt wi": "clyde install --from-list wishes.txt widget",
  "clyde sync -f wi": "clyde sync -f wishes.txt",
  "clyde store remove ma": "clyde store remove main",
  "clyde run widget -- wi": "clyde run widget -- wishes.txt",
  "clyde remove w": "clyde remove widget",
  "clyde env --shell fi": "clyde env --shell fish",
  "clyde env --shell=fi": "clyde env --shell=fish",
  "clyde history pr": "clyde history prune",
  "clyde history prune --kee": "clyde history prune --keep",
  "clyde __n": "clyde __n",
  "clydetools --vers": "clydetools --version",
};

async function homeWithWidget() {
  const home = await emptyHome({ folderName: "it's a $home [é]" });
  const store = new GitStore(home.server).publish(WIDGET, pkg("wombat").release("1.0.0"));
  await home.ok("setup", "--url", store.folder);
  await home.ok("install", "widget");
  home.write("wishes.txt", "");
  home.write("my tool.yaml", "");
  return home;
}

const compinit = (flags = "") => `autoload -Uz compinit; compinit -u ${flags}`;
const sh = SHELLS.bash.source;

describe("Tab completes our commands and a package's", () => {
  for (const [title, shell, startUp] of [
    ["bash alone, under set -u", "bash", ["set -u", sh]],
    ["bash, with bash-completion before", "bash", [`. ${BASH_COMPLETION}`, sh]],
    ["bash, with bash-completion after", "bash", [sh, `. ${BASH_COMPLETION}`]],
    ["zsh, with compinit before", "zsh", ["bindkey -e", compinit(), sh]],
    ["zsh, with compinit after", "zsh", ["bindkey -e", sh, compinit()]],
    [
      "zsh, with compinit after, from an old dump",
      "zsh",
      ["bindkey -e", `(${compinit()})`, sh, compinit("-C")],
    ],
    ["fish", "fish", [SHELLS.fish.source]],
  ]) {
    const skipped =
      lacks(shell, "zsh") || (title.includes("bash-completion") && !existsSync(BASH_COMPLETION));
    test.skipIf(skipped)(title, async () => {
      const home = await homeWithWidget();
      // Otherwise fish starts reading every man page in the background.
      home.write(".local/share/fish/generated_completions/none", "");

      expect(await pressTab(home, shell, startUp, Object.keys(COMPLETIONS))).toEqual(
        Object.values(COMPLETIONS),
      );
    });
  }
});

test.skipIf(lacks("pwsh"))("PowerShell completes commands, flags and names", async () => {
  const home = await homeWithWidget();
  const lines = [
    "clyde inst",
    "clyde install --reins",
    "clyde install wo",
    "clyde remove w",
    "clyde env --shell fi",
  ];
  const complete = (line) => `(TabExpansion2 '${line}' ${line.length}).CompletionMatches.CompletionText`;

  const output = await runInShell(home, "pwsh", [SHELLS.pwsh.source, ...lines.map(complete)]);

  expect(output.trim().split("\n")).toEqual(["install", "--reinstall", "wombat", "widget", "fish"]);
});

test.skipIf(lacks("zsh"))("zsh trusts the completions of a home made under a loose umask", async () => {
  const previous = process.umask(0o002);
  const home = await furnishedHome().finally(() => process.umask(previous));

  for (const folder of ["share", "share/zsh-completions"]) {
    expect(statSync(join(home.prefix, folder)).mode & 0o022).toBe(0);
  }
});

test("every file that setup puts in the prefix is reserved", async () => {
  const { prefix } = await furnishedHome();
  const files = readdirSync(prefix, { recursive: true }).filter((path) =>
    statSync(join(prefix, path)).isFile(),
  );

  expect(files.length).toBeGreaterThanOrEqual(10);
  expect(files.filter((path) => !isProgramFile(path.replaceAll("\\", "/")))).toEqual([]);
});

test("names are offered without a home, and none is made", async () => {
  const home = await emptyHome();

  expect((await home.ok("__names", "packages", "")).stdout.split("\n")).toContain("just");
  expect((await home.ok("__names", "installed")).stdout).toBe("");
  expect((await home.ok("__names", "stores")).stdout).toBe("starter\n");
  expect((await home.ok("--help")).stdout).not.toContain("__names");
  expect(existsSync(home.root)).toBe(false);
});
