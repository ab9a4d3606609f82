import { join } from "node:path";
import { expect, test } from "vitest";
import { windowsHome } from "./home.js";
import { toWindows, windowsNode } from "./machine.js";

const SYSTEM = "C:\\Windows\\system32;C:\\Program Files (x86)\\R&D";
const SHOW = `"${toWindows(windowsNode())}" -p "['CLYDE_HOME','CLYDE_INST_DIR','PATH'].map(n=>process.env[n]).join()"`;

async function awkwardHome() {
  const home = await windowsHome();
  const root = toWindows(join(home.userHome, "Zoë's (R&D) tools!"));
  home.env.CLYDE_HOME = root;
  const { stdout } = await home.ok("setup", "--update-scripts");
  return { home, root, advice: stdout, active: `${root},${root}\\inst,${root}\\inst\\bin;${SYSTEM}\n` };
}

test("activate.cmd finds its home by itself, and twice is the same as once", async () => {
  const { home, active } = await awkwardHome();
  const activate = 'call "%SCRIPT%"';

  const { stdout } = await home.batch(
    'set "SCRIPT=%CLYDE_HOME%\\scripts\\activate.cmd"',
    "set CLYDE_HOME=",
    `set "PATH=${SYSTEM}"`,
    ...[activate, SHOW, activate, SHOW],
  );

  expect(stdout).toBe(active + active);
});

test("setup names the scripts of PowerShell and cmd, and env extends Path", async () => {
  const { home, root, advice } = await awkwardHome();

  expect(advice).toContain("\\scripts\\activate.ps1");
  expect(advice).toContain(`call "${root}\\scripts\\activate.cmd"`);
  const variables = JSON.parse((await home.ok("env", "--json")).stdout);
  expect(Object.keys(variables)).toEqual(["CLYDE_HOME", "CLYDE_INST_DIR", "PATH"]);
  expect(variables.PATH).toContain(`${root}\\inst\\bin;C:\\`);
});

test("cmd runs the lines that env prints", async () => {
  const home = await windowsHome();
  const root = toWindows(join(home.userHome, "my (new) tools"));
  home.env.CLYDE_HOME = root;
  const { stdout: lines } = await home.ok("env", "--shell", "cmd");

  const { stdout } = await home.batch("set CLYDE_HOME=", ...lines.trim().split("\n"), SHOW);

  expect(stdout).toContain(`${root},${root}\\inst,${root}\\inst\\bin;`);
});
