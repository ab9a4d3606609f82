import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { addProject } from "../../support/projects.js";
import { lacks, runInShell, SHELLS, typeInto } from "../../support/shells.js";

const AWKWARD = `it's [a] "$dir" *`;
const TEXT = `$(touch ran) \`touch ran\` 'a' "b" \\n * $HOME\nsecond line\n`;
const ASKS_FOR_SYNC = /clyde: .* run `clyde sync`/g;

/** The user has tool 3 and `own`. The project has tool 1, and the one inside it tool 2. */
async function scene(folder = AWKWARD) {
  const home = await homeWith(
    pkg("tool").release("1.0.0").release("2.0.0").release("3.0.0"),
    pkg("own").release("1.0.0"),
  );
  await home.ok("install", "tool", "own");
  const project = addProject(
    home,
    folder,
    `packages: {tool: "1"}\nenv: ${JSON.stringify({ TEXT, MINE: "project", LATER: "project" })}`,
  );
  const inner = addProject(home, `${folder}/inner`, 'packages: {tool: "2"}');
  home.write(`${folder}/src/deep/file`, "");
  await project.ok("sync");
  await inner.ok("sync");
  symlinkSync(join(project.folder, "src"), join(home.userHome, "link"));
  // `look NAME` saves what a program sees.
  home.write(
    "bin/look",
    `#!/bin/sh\n{ printf 'tool=%s\\0own=%s\\0' "$(tool)" "$(own)"; env -0; } > "$HOME/$1.seen"\n`,
    0o755,
  );
  const env = { P: project.folder, MINE: "user", PATH: `${home.userHome}/bin:${home.env.PATH}` };
  const seen = (name) => {
    const pairs = readFileSync(join(home.userHome, `${name}.seen`), "utf8").split("\0");
    const { PWD, OLDPWD, _, SHLVL, LAST_EXIT_CODE, ...rest } = Object.fromEntries(
      pairs.map((pair) => pair.split(/=(.*)/s, 2)),
    );
    return rest;
  };
  return { home, project, env, seen };
}

describe.each(["bash", "zsh", "fish"])("%s on a terminal", (shell) => {
  const session = (home, env, lines, wrapper) =>
    typeInto(home, shell, [SHELLS[shell].source, ...lines, "exit"], { env, wrapper });
  const status = shell === "fish" ? "$status" : "$?";
  const skip = lacks("zsh", shell);

  test.skipIf(skip)("follows the folder, and restores all but what the user changed", async () => {
    const { home, env, seen } = await scene();

    const shown = await session(home, env, [
      ...["look before", 'cd "$P" && look root', "cd inner", "look inner", "cd ../src/deep", "look deep"],
      ...["cd", "look after", "cd link", "look link", "sh -c 'exit 7'", `look status${status}`],
      ...[`${shell} -c '${SHELLS[shell].source}; cd; look child'`],
      ...['export LATER=user PATH="/added:$PATH"', "cd", "look changed"],
    ]);

    expect(seen("before")).toMatchObject({ tool: "3.0.0", MINE: "user" });
    for (const name of ["root", "deep", "link", "status7"])
      expect(seen(name)).toMatchObject({ tool: "1.0.0", own: "1.0.0", MINE: "project", TEXT });
    expect([seen("inner").tool, seen("inner").MINE, seen("inner").TEXT]).toEqual([
      "2.0.0",
      "user",
      undefined,
    ]);
    expect(seen("after")).toEqual(seen("before"));
    expect(seen("child")).toEqual(seen("before"));
    expect(seen("changed")).toEqual({
      ...seen("before"),
      LATER: "user",
      PATH: `/added:${seen("before").PATH}`,
    });
    expect(shown).not.toMatch(/clyde: |_clyde/);
    expect(existsSync(join(env.P, "ran"))).toBe(false);
  });

  test.skipIf(skip)("trusts only the content that was synced in that folder", async () => {
    const { home, project, env, seen } = await scene();
    cpSync(project.folder, join(home.userHome, "clone"), { recursive: true });
    cpSync(project.folder, join(home.userHome, "branch"), { recursive: true });

    const shown = await session(home, env, [
      ...["look before", "cd clone", "cd src", "look clone", 'cd "$P"'],
      ...["echo >> clyde.lock", "look pulled", "cp inner/clyde.* .", "clyde sync", "look synced"],
      ...["cp ~/branch/clyde.* .", "look back", "mkdir -p ~/.config/clyde"],
      ...["echo 'switch_projects: false' > ~/.config/clyde/config.yaml", "look off"],
    ]);

    for (const name of ["clone", "pulled", "off"]) expect(seen(name)).toEqual(seen("before"));
    expect([seen("synced").tool, seen("back").tool]).toEqual(["2.0.0", "1.0.0"]);
    expect(shown.match(ASKS_FOR_SYNC), shown).toHaveLength(3);
  });

  test.skipIf(skip || lacks("strace"))("starts no process at a prompt or a cd", async () => {
    const { home, env } = await scene();
    const plainPrompt = shell === "fish" ? ["function fish_prompt; end; function fish_title; end"] : [];
    const moves = ['cd "$P"', "cd inner", "cd ~/link", "echo $MINE > ~/mine", "cd /", "cd"];

    await session(
      home,
      env,
      [...plainPrompt, "true > mark-start", ...moves, "true > mark-end"],
      "strace -o trace -e trace=process,openat ",
    );

    const trace = readFileSync(join(home.userHome, "trace"), "utf8");
    const [during] = /mark-start", O_WRONLY.*mark-end", O_WRONLY/s.exec(trace);
    expect(readFileSync(join(home.userHome, "mine"), "utf8")).toBe("project\n");
    expect(during.match(/^(clone3?|v?fork|execve)\((?!.*CLONE_THREAD).*/gm)).toBeNull();
  });

  test.skipIf(skip || lacks("direnv")).each(["before", "after"])(
    "lives with a direnv hooked %s it",
    async (order) => {
      const { home, env, seen } = await scene("app");
      home.write("app/.envrc", "PATH_add /from-direnv\nexport DIRECT=yes\n");
      const hook = shell === "fish" ? "direnv hook fish | source" : `eval "$(direnv hook ${shell})"`;
      const start = order === "before" ? [hook, SHELLS[shell].source] : [SHELLS[shell].source, hook];
      const lines = [
        'direnv allow "$P"',
        "look before",
        'cd "$P"',
        "look in",
        "direnv reload",
        "look again",
        "cd",
        "look after",
      ];

      await typeInto(home, shell, [start.join("; "), ...lines, "exit"], { env });

      for (const name of ["in", "again"]) expect(seen(name)).toMatchObject({ tool: "1.0.0", DIRECT: "yes" });
      expect(seen("after")).toEqual(seen("before"));
    },
  );
});

test.skipIf(lacks("zsh", "bash"))("bash's other prompt commands still get the status", async () => {
  const { home, env, seen } = await scene();
  const [first, last] = ["first", "last"].map(
    (name) => `${name}() { local s=$?; look ${name}$s; return $s; }`,
  );
  const lines = [first, last, "PROMPT_COMMAND='first;'", SHELLS.bash.source, "PROMPT_COMMAND+=';last'"];

  await typeInto(home, "bash", [...lines, 'cd "$P"', "(exit 7)", "exit"], { env });

  expect([seen("first7").tool, seen("last7").tool]).toEqual(["1.0.0", "1.0.0"]);
});

// Their line editors wait for a terminal's answers, so the test calls what each prompt would.
describe.each([
  ["nu", "_clyde_hook", "cd $env.P", "cd $env.HOME"],
  ["pwsh", "prompt > $null", "Set-Location -LiteralPath $env:P", "Set-Location $env:HOME"],
])("%s", (shell, prompt, enter, leave) => {
  test.skipIf(lacks(shell))("follows the folder", async () => {
    const { home, env, seen } = await scene();
    const visit = (move, name) => [move, prompt, `look ${name}`];
    const lines = [
      ...visit(leave, "before"),
      ...visit(enter, "root"),
      ...visit("cd inner", "inner"),
      ...visit(leave, "after"),
    ];

    await runInShell(home, shell, [SHELLS[shell].source, ...lines], env);

    expect(seen("root")).toMatchObject({ tool: "1.0.0", own: "1.0.0", MINE: "project", TEXT });
    expect(seen("inner")).toMatchObject({ tool: "2.0.0", MINE: "user" });
    expect(seen("after")).toEqual(seen("before"));
  });
});
