import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runProcess } from "../../support/process.js";
import { lacks } from "../../support/shells.js";
import { typeAtPrompts } from "../../support/terminal.js";
import { ASKS_FOR_SYNC, configureStarship, scene, TEXT } from "./switching-scene.js";

const DIALECTS = {
  pwsh: {
    command: "pwsh -NoLogo",
    startUpFile: ".config/powershell/Microsoft.PowerShell_profile.ps1",
    settings: "Set-StrictMode -Version Latest; Set-PSReadLineOption -PredictionSource None",
    activate: ". ~/clyde/scripts/activate.ps1",
    starship: "Invoke-Expression (& starship init powershell)",
    enter: "Set-Location -LiteralPath $env:P",
    change: `$env:LATER = 'user'; $env:PATH = "/added:$env:PATH"`,
  },
  nu: {
    command: "nu",
    startUpFile: ".config/nushell/config.nu",
    settings: "$env.config.show_banner = false; $env.PROMPT_INDICATOR = '> '",
    activate: "source ~/clyde/scripts/activate.nu",
    starship: "source ~/starship.nu",
    enter: "cd $env.P",
    change: "$env.LATER = 'user'; $env.PATH = ($env.PATH | prepend /added)",
  },
};

function session(shell, { home, env }, lines, { startUp = [DIALECTS[shell].activate], wrapper = "" } = {}) {
  const { command, startUpFile, settings } = DIALECTS[shell];
  home.write(startUpFile, [settings, ...startUp].join("\n"));
  return typeAtPrompts(home, wrapper + command, lines, env);
}

const inOrder = (order, other, ours) => (order === "before" ? [other, ours] : [ours, other]);

describe.each(["pwsh", "nu"])("%s on a terminal", (shell) => {
  const { activate, starship, enter, change } = DIALECTS[shell];
  const skip = lacks("tmux", shell);

  test.skipIf(skip)("follows the folder, and restores all but what the user changed", async () => {
    const { seen, ...user } = await scene();

    const shown = await session(shell, user, [
      ...["look before", enter, "look root", "cd inner", "look inner", "cd ~", "look after"],
      ...["cd link", "look link", activate, "look again", change, "cd ~", "look changed"],
    ]);

    for (const name of ["root", "link", "again"])
      expect(seen(name)).toMatchObject({ tool: "1.0.0", own: "1.0.0", MINE: "project", TEXT });
    expect(seen("inner")).toMatchObject({ tool: "2.0.0", MINE: "user" });
    expect(seen("after")).toEqual(seen("before"));
    expect(seen("changed")).toEqual({
      ...seen("before"),
      LATER: "user",
      PATH: `/added:${seen("before").PATH}`,
    });
    expect(shown).not.toMatch(/clyde: |error/i);
    expect(existsSync(join(user.env.P, "ran"))).toBe(false);
  });

  test.skipIf(skip)("trusts only the content that was synced in that folder", async () => {
    const { seen, project, ...user } = await scene("app");
    for (const copy of ["clone", "branch"])
      cpSync(project.folder, join(user.home.userHome, copy), { recursive: true });

    const shown = await session(shell, user, [
      ...[
        "look before",
        "cd clone",
        "cd src",
        "look clone",
        enter,
        "sh -c 'echo >> clyde.lock'",
        "look pulled",
      ],
      ...[
        "sh -c 'cp inner/clyde.* .'",
        "clyde sync",
        "look synced",
        "sh -c 'cp ~/branch/clyde.* .'",
        "look back",
      ],
      ...[
        `sh -c 'mkdir -p ~/.config/clyde; echo "switch_projects: false" > ~/.config/clyde/config.yaml'`,
        "look off",
      ],
    ]);

    for (const name of ["clone", "pulled", "off"]) expect(seen(name)).toEqual(seen("before"));
    expect([seen("synced").tool, seen("back").tool]).toEqual(["2.0.0", "1.0.0"]);
    expect(shown.match(ASKS_FOR_SYNC), shown).toHaveLength(3);
  });

  test.skipIf(skip || lacks("strace"))("starts no process at a prompt or a cd", async () => {
    const user = await scene("app");
    const mark = (name) =>
      shell === "nu" ? `$env.MINE | save ~/mark-${name}` : `$env:MINE > ~/mark-${name}`;
    const moves = [enter, mark("inside"), "cd inner", "cd ~/link", "cd /", "cd ~"];

    await session(shell, user, [mark("start"), ...moves, mark("end"), "look done"], {
      wrapper: "strace -f -o trace -e trace=process,openat,open ",
    });

    const read = (name) => readFileSync(join(user.home.userHome, name), "utf8");
    const [during] = /mark-start", O_(WRONLY|RDWR).*mark-end", O_(WRONLY|RDWR)/s.exec(read("trace"));
    expect(read("mark-inside").trim()).toBe("project");
    expect(during.match(/ (clone3?|v?fork|execve)\((?!.*CLONE_THREAD).*/g)).toBeNull();
  });

  test.skipIf(skip || lacks("starship")).each(["before", "after"])(
    "lives with a starship hooked %s it",
    async (order) => {
      const { seen, ...user } = await scene("app");
      configureStarship(user.home);
      user.home.write("starship.nu", spawnSync("starship", ["init", "nu"], { env: user.home.env }).stdout);
      const lines = [enter, "sh -c 'exit 7'", "sh -c 'cp inner/clyde.* .'", "clyde sync", "look synced"];

      const shown = await session(shell, user, [...lines, "cd ~", "look after"], {
        startUp: inOrder(order, starship, activate),
      });

      expect(shown).toMatch(/^project:> sh -c 'exit 7'.*^project:7> /ms);
      expect([seen("synced").tool, seen("after").tool, seen("after").MINE]).toEqual([
        "2.0.0",
        "3.0.0",
        "user",
      ]);
    },
  );
});

describe.skipIf(lacks("tmux", "pwsh"))("PowerShell", () => {
  const { activate, enter } = DIALECTS.pwsh;

  test("has the tools on the line of the cd, and keeps the last command's status", async () => {
    const { seen, ...user } = await scene();
    const lines = [
      `${enter} && look root`,
      "sh -c 'exit 7'",
      'look "$?$LASTEXITCODE"',
      'look "$?$($Error.Count)"',
    ];

    await session("pwsh", user, lines);

    for (const name of ["root", "False7", "True0"]) expect(seen(name).tool).toBe("1.0.0");
  });

  test("can be activated again after something has wrapped the prompt", async () => {
    const { seen, ...user } = await scene();
    const wrap = '$earlier = $function:prompt; function prompt { "wrapped $(& $earlier)" }';

    const shown = await session("pwsh", user, [activate, enter, "look root"], { startUp: [activate, wrap] });

    expect(shown).toMatch(/^wrapped PS .*> look root/m);
    expect(seen("root").tool).toBe("1.0.0");
  });

  test("switches in a shell that starts inside a project, whose prompt is then replaced", async () => {
    const { seen, ...user } = await scene();
    const startUp = [enter, activate, "Import-Module PSReadLine", "function prompt { 'mine> ' }"];

    await session("pwsh", user, ["look first"], { startUp });

    expect(seen("first").tool).toBe("1.0.0");
  });

  test("still switches once the line editor is unloaded", async () => {
    const { seen, home, env } = await scene();
    home.write(DIALECTS.pwsh.startUpFile, `${activate}\nRemove-Module PSReadLine`);

    const { stderr } = await runProcess("pwsh", ["-NoLogo"], {
      env: { ...home.env, ...env },
      input: `${enter}\nlook root\nexit\n`,
    });

    expect([seen("root").tool, stderr]).toEqual(["1.0.0", ""]);
  });

  const direnvKnowsIt = spawnSync("direnv", ["hook", "pwsh"]).status === 0;

  test.skipIf(!direnvKnowsIt).each(["before", "after"])("lives with a direnv hooked %s it", async (order) => {
    const { seen, ...user } = await scene("app");
    user.home.write("app/.envrc", "PATH_add /from-direnv\nexport DIRECT=yes\n");
    const lines = ["direnv allow $env:P", "look before", enter, "look in", "cd ~", "look after"];

    await session("pwsh", user, lines, {
      startUp: inOrder(order, "direnv hook pwsh | Out-String | Invoke-Expression", activate),
    });

    expect(seen("in")).toMatchObject({ tool: "1.0.0", DIRECT: "yes" });
    expect(seen("after")).toMatchObject({ tool: "3.0.0", PATH: seen("before").PATH });
  });
});
