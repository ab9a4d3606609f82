import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { emptyHome } from "./home.js";
import { hasCommand, runProcess } from "./process.js";

export const lacks = (...commands) => process.platform === "win32" || !commands.every(hasCommand);

/** How to run code in each shell, as strictly as it allows, and how that code sources the home's script. */
export const SHELLS = {
  dash: { run: ["dash", "-euc"], source: '. "$SCRIPTS/activate.sh"' },
  busybox: { run: ["busybox", "sh", "-euc"], source: '. "$SCRIPTS/activate.sh"' },
  bash: { run: ["bash", "--norc", "-O", "failglob", "-euc"], source: '. "$SCRIPTS/activate.sh"' },
  zsh: { run: ["zsh", "-feuc"], source: '. "$SCRIPTS/activate.sh"' },
  fish: { run: ["fish", "-c"], source: "source $SCRIPTS/activate.fish" },
  // nushell must know the path as it parses, so the working folder stands in for a variable.
  nu: { run: ["nu", "--no-config-file", "-c"], source: "source activate.nu" },
  pwsh: { run: ["pwsh", "-NoProfile", "-Command"], source: ". ./activate.ps1" },
};

/** A home that has clyde's own files and no store. */
export async function furnishedHome(folderName = "clyde") {
  const home = await emptyHome({ folderName });
  await home.ok("setup", "--update-scripts");
  return home;
}

/** Runs lines in a shell that does not know the home yet, expects no complaint, and gives what they print. */
export async function runInShell(home, shell, lines, env = {}) {
  const [program, ...flags] = SHELLS[shell].run;
  const scripts = join(home.root, "scripts");
  const result = await runProcess(program, [...flags, lines.join("\n")], {
    cwd: scripts,
    env: { ...home.env, CLYDE_HOME: undefined, SCRIPTS: scripts, LC_ALL: "C.UTF-8", ...env },
  });
  expect(result).toMatchObject({ exitCode: 0, stderr: "" });
  return result.stdout;
}

/** What a program sees of the variables that activation sets, after the lines have run. */
export async function variablesAfter(home, shell, lines, env) {
  const printer = home.write("print-env.cjs", "console.log(JSON.stringify(process.env))");
  const call = { nu: "^", pwsh: "& " }[shell] ?? "";
  const output = await runInShell(home, shell, [...lines, `${call}'${process.execPath}' '${printer}'`], env);
  const { CLYDE_HOME, CLYDE_INST_DIR, PATH, MANPATH, XDG_DATA_DIRS } = JSON.parse(output);
  return { CLYDE_HOME, CLYDE_INST_DIR, PATH, MANPATH, XDG_DATA_DIRS };
}

const INTERACTIVE = { bash: "bash --norc -i", zsh: "zsh -f -i", fish: "fish -i" };

/** Types the lines into a real interactive shell, on a terminal that zsh provides. Gives what the terminal showed. */
export async function typeInto(home, shell, keys, { env = {}, wrapper = "" } = {}) {
  // Or a new fish reads every man page of the system, in the background.
  for (const folder of [".local/share", ".cache"])
    home.write(`${folder}/fish/generated_completions/none`, "");
  const driver = 'zmodload zsh/zpty; zpty shell "$1"; zpty -w shell "$2"; zpty -r shell';
  const { stdout } = await runProcess(
    "zsh",
    ["-fc", driver, "driver", wrapper + INTERACTIVE[shell], keys.join("\n")],
    {
      cwd: home.userHome,
      env: { ...home.env, SCRIPTS: join(home.root, "scripts"), TERM: "vt100", LC_ALL: "C.UTF-8", ...env },
      timeout: 120_000,
    },
  );
  return stdout;
}

/**
 * Types each line into a real interactive shell, on a terminal that zsh provides, and presses Tab. Gives the
 * words that each line then has.
 */
export async function pressTab(home, shell, startUp, lines) {
  const log = home.write("lines.log", "");
  home.write("start-up", `${startUp.join("\n")}\n`);
  const keys = [
    "source start-up",
    // Ctrl-A and Ctrl-E turn the completed line into the arguments of echo.
    ...lines.map((line) => `${line}\t\x01echo \x05 >> ~/lines.log`),
    "exit",
  ];
  await typeInto(home, shell, keys);
  return readFileSync(log, "utf8").trimEnd().split("\n");
}
