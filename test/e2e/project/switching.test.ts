import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lacks, SHELLS, typeInto } from "../../support/shells.js";
import { ASKS_FOR_SYNC, configureStarship, scene, TEXT } from "./switching-scene.js";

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

  test.skipIf(skip || lacks("starship")).each(["before", "after"])(
    "lives with a starship hooked %s it",
    async (order) => {
      const { home, env, seen } = await scene("app");
      configureStarship(home);
      const hook = shell === "fish" ? "starship init fish | source" : `eval "$(starship init ${shell})"`;
      const start = order === "before" ? [hook, SHELLS[shell].source] : [SHELLS[shell].source, hook];
      const lines = ['cd "$P"', "sh -c 'exit 7'", "cp inner/clyde.* .", "clyde sync", "look synced", "cd"];

      const shown = await typeInto(home, shell, [start.join("; "), ...lines, "look after", "exit"], { env });

      expect(shown).toContain("project:7> ");
      expect([seen("synced").tool, seen("after").tool, seen("after").MINE]).toEqual([
        "2.0.0",
        "3.0.0",
        "user",
      ]);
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
