import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { windowsHome } from "./home.js";
import { ACCOUNT_VARIABLES_KEY, NATIVE, resetWineAccount, toWindows, windowsNode } from "./machine.js";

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

// On Windows itself this would change the real account.
test.skipIf(NATIVE)(
  "--modify-shell puts the prefix first on the user's PATH, once, and loses nothing of it",
  async () => {
    const home = await windowsHome();
    const key = ACCOUNT_VARIABLES_KEY;
    const before = `%USERPROFILE%\\bin;C:\\Zoë 文;${"C:\\a long folder;".repeat(150)}D:\\last`;
    await home.run("reg", "add", key, "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", before, "/f");
    const modify = () => home.ok("setup", "-u", "--modify-shell", "--shell", "cmd");
    try {
      expect((await modify()).stdout).toContain("Added the activation to your account's PATH");
      expect((await modify()).stdout).toContain("already activates");

      await home.run("reg", "export", key, "saved.reg", "/y");
      const saved = readFileSync(join(home.userHome, "saved.reg"), "utf16le").replace(/\\\r\n\s*|,/g, "");
      const hexOf = (text) => Buffer.from(`${text}\0`, "utf16le").toString("hex");
      expect(saved).toContain(`"Path"=hex(2):${hexOf(`${toWindows(home.bin)};${before}`)}\r\n`);
      expect(saved).toContain(`"CLYDE_HOME"=hex(2):${hexOf(toWindows(home.root))}\r\n`);
    } finally {
      resetWineAccount();
    }
  },
);
