import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyHome, STANDALONE } from "../support/home.js";
import { pkg, WRONG_SHA256 } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { PROJECT_ROOT, scratchFolder, writeFile } from "../support/scratch.js";
import { lacks } from "../support/shells.js";
import { sha256 } from "../support/tarball.js";

const SCRIPT = join(PROJECT_ROOT, "src/bootstrap/bootstrap.sh");
const LINUX = "clyde-x86_64-linux";

/** Stands for an executable: it shows how it was called, and leaves a trace that it ran. */
const echoing = (name) =>
  `#!/bin/sh\n: > "$HOME/ran"\nprintf '%s' ${name}; printf ' [%s]' "$@"; echo\n[ "$1" != sync ] || exit "\${SYNC_EXIT:-0}"\n`;

const locate = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();

/** A new machine whose PATH has only the named tools, and a release for it. */
async function machineWith(tools, { system = "Linux", cpu = "x86_64", bits, shell = ["dash"] } = {}) {
  const home = await emptyHome();
  const [bin, temporary] = [scratchFolder(), join(scratchFolder(), "a b")];
  mkdirSync(temporary);
  for (const tool of ["mktemp", "rm", "tr", "chmod", ...tools]) {
    const [name, program = name] = tool.split("=");
    symlinkSync(locate(program), join(bin, name));
  }
  writeFile(join(bin, "uname"), `#!/bin/sh\n[ "$1" = -s ] && echo ${system} || echo ${cpu}\n`, 0o755);
  if (bits) writeFile(join(bin, "getconf"), `#!/bin/sh\necho ${bits}\n`, 0o755);
  const env = { ...home.env, PATH: bin, TMPDIR: temporary };
  const url = `${home.server.url}/v1`;
  const serve = (name, body) => home.server.serve(`/v1/${name}`, body);
  const publish = (files) => {
    for (const [name, body] of Object.entries(files)) serve(name, body);
    serve(
      "SHA256SUMS",
      Object.entries(files)
        .map(([name, body]) => `${sha256(body)}  ${name}\n`)
        .join(""),
    );
  };
  const names = [
    LINUX,
    "clyde-aarch64-linux",
    "clyde-aarch64-macos",
    "clyde-x86_64-windows.exe",
    `${LINUX}.sig`,
  ];
  publish(Object.fromEntries(names.map((name) => [name, echoing(name)])));

  const start = async (args, options = {}) => {
    const result = await runProcess(locate(shell[0]), [...shell.slice(1), ...args], {
      cwd: home.userHome,
      ...options,
      env: { ...env, ...options.env },
    });
    expect(readdirSync(temporary).filter((name) => name.startsWith("clyde-bootstrap"))).toEqual([]);
    return result;
  };
  const script = shell[0] === "pwsh" ? SCRIPT.replace(/sh$/, "ps1") : SCRIPT;
  const run = (args, options) => start([script, ...args], options);
  const refuses = async (args, message, exitCode = 1) => {
    const result = await run(args);
    expect(result).toMatchObject({
      exitCode,
      stdout: "",
      stderr: expect.stringMatching(/^error: .*\nhint: /m),
    });
    expect(result.stderr).toContain(message);
    expect(readdirSync(home.userHome).filter((name) => !name.startsWith("."))).toEqual([]);
  };
  return { home, url, serve, publish, start, run, refuses };
}

for (const [title, tools, shell] of [
  ["dash with curl", ["curl", "sha256sum"], ["dash"]],
  ["dash with wget", ["wget", "sha256sum"], ["dash"]],
  ["BusyBox", ["wget=busybox", "sha256sum=busybox"], ["busybox", "sh"]],
  ["PowerShell", [], ["pwsh", "-NoProfile", "-File"]],
]) {
  describe.skipIf(lacks(shell[0], ...tools.map((tool) => tool.split("=").at(-1))))(title, () => {
    const newMachine = () => machineWith(tools, { shell });

    test("installs the executable, then runs sync with the remaining arguments", async () => {
      const { url, run } = await newMachine();

      const result = await run([`${url}/`, "--locked", "--file", "my $dots/*.yaml"], {
        env: { SYNC_EXIT: "3" },
      });

      expect(result).toMatchObject({
        exitCode: 3,
        stdout: `${LINUX} [sync] [--locked] [--file] [my $dots/*.yaml]\n`,
        stderr: expect.stringContaining(`${LINUX} [setup] [--update-scripts]`),
      });
    });

    test("follows a redirect, and reads sums that were written on Windows", async () => {
      const { url, run, serve } = await newMachine();
      const location = serve("blob", echoing("moved"));
      serve(LINUX, (_, response) => response.writeHead(302, { location }).end());
      serve("SHA256SUMS", `\ufeff${sha256(echoing("moved")).toUpperCase()} *${LINUX}\r`);

      expect(await run([url])).toMatchObject({ exitCode: 0, stdout: "moved [sync]\n" });
    });

    test("runs nothing when the hash is wrong, and shows both", async () => {
      const { url, refuses, serve } = await newMachine();
      serve("SHA256SUMS", `${WRONG_SHA256}  ${LINUX}\n`);

      await refuses([url], `sha256 ${sha256(echoing(LINUX))}, but SHA256SUMS gives ${WRONG_SHA256}`);
    });

    test("runs nothing when the download is cut", async () => {
      const { url, refuses, serve } = await newMachine();
      const body = echoing(LINUX);
      serve(LINUX, (_, response) => {
        response
          .writeHead(200, { "content-length": body.length })
          .write(body.slice(0, 30), () => response.destroy());
      });

      await refuses([url], LINUX);
    });

    test("refuses a folder that is no release, or lacks this platform", async () => {
      const { url, refuses, serve } = await newMachine();

      await refuses([`${url}/elsewhere`], "cannot download SHA256SUMS");
      serve("SHA256SUMS", "<html>Sign in</html>");
      await refuses([url], `does not give one sha256 for ${LINUX}`);
    });

    test("has no default URL", async () => {
      const { refuses, home } = await newMachine();

      await refuses([], "usage:", 2);
      await refuses(["--locked"], "usage:", 2);
      expect(home.server.requests).toEqual([]);
    });
  });
}

describe.skipIf(lacks("dash", "curl", "sha256sum"))("bootstrap.sh", () => {
  const TOOLS = ["curl", "sha256sum"];

  test.each([
    ["Linux", "aarch64", "clyde-aarch64-linux"],
    ["Darwin", "arm64", "clyde-aarch64-macos"],
    ["MINGW64_NT-10.0", "x86_64", "clyde-x86_64-windows.exe"],
  ])("on %s %s takes %s", async (system, cpu, name) => {
    const { url, run } = await machineWith(TOOLS, { system, cpu });

    expect((await run([url])).stdout).toBe(`${name} [sync]\n`);
  });

  for (const hasher of ["shasum", "openssl"]) {
    test.skipIf(lacks(hasher))(`hashes with ${hasher}`, async () => {
      const { url, run } = await machineWith(["curl", hasher]);

      expect((await run([url])).stdout).toBe(`${LINUX} [sync]\n`);
    });
  }

  test.each([
    [TOOLS, { system: "Haiku" }, "no clyde executable for Haiku"],
    [TOOLS, { cpu: "mips" }, "no clyde executable for mips"],
    [TOOLS, { cpu: "aarch64", bits: 32 }, "no clyde executable for a 32-bit system"],
    [["sha256sum"], {}, "neither curl nor wget"],
    [["curl", "getconf"], {}, "no program to compute a sha256"],
    [["curl", "od"], {}, "no program to compute a sha256"],
    [["curl"], {}, "no program to compute a sha256"],
  ])("with %o on %o says: %s", async (tools, platform, message) => {
    const { url, refuses } = await machineWith(tools, platform);

    await refuses([url], message);
  });

  test("takes a machine with no Node and no git to its tools, and can run again", async () => {
    const { url, run, publish, home } = await machineWith(TOOLS);
    const executable = STANDALONE
      ? readFileSync(join(STANDALONE, "clyde"))
      : `#!/bin/sh\nexec '${process.execPath}' '${join(PROJECT_ROOT, "dist/clyde.cjs")}' "$@"\n`;
    publish({ [LINUX]: executable });
    home.write("dots/store/tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));
    const manifest = home.write("dots/clyde.config.yaml", "stores: {mine: ./store}\npackages: [tool]\n");

    const first = await run([url, "--file", manifest]);
    const second = await run([url, "--file", manifest, "--locked", "--json"]);

    expect(first).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("scripts/activate.sh") });
    expect(JSON.parse(second.stdout)).toMatchObject({ changes: [], failures: [] });
    expect(await home.run("tool")).toBe("1.0.0");
    expect(await home.run("clyde", "list")).toMatch(/^tool +1\.0\.0/m);
  });

  test("says so when the executable cannot run here", async () => {
    const { url, refuses, publish } = await machineWith(TOOLS);
    publish({ [LINUX]: "#!/no/such/loader\n" });

    await refuses([url], `${LINUX} does not run here`);
  });

  test("runs from a pipe, and a part of it does nothing", async () => {
    const { url, start, home } = await machineWith(TOOLS);
    const text = readFileSync(SCRIPT, "utf8");

    for (const missing of [2, 4, 6, 60, 600])
      await start(["-s", "--", url], { input: text.slice(0, -missing) });
    expect(home.server.requests).toEqual([]);
    expect((await start(["-s", "--", url, "-q"], { input: text })).stdout).toBe(`${LINUX} [sync] [-q]\n`);
  });
});
