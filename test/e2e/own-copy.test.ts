import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { sha256OfFile } from "../../src/system/sha256.js";
import { emptyHome, STANDALONE } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { runProcess, startProcess } from "../support/process.js";
import { copyOfProgram } from "../support/program-copy.js";
import { tarballOf } from "../support/tarball.js";

/** Runs `setup` from a download of that release, which is then deleted. */
async function setUpFrom(home, release) {
  const { folder, words } = copyOfProgram(release);
  await home.ok("setup", "--update-scripts", { words });
  rmSync(folder, { recursive: true });
}

const commandOf = (home, name = "clyde") => join(home.prefix, "bin", name);

test("the copy in the home outlives the download, and needs nothing on PATH", async () => {
  const home = await emptyHome({ folderName: "it's $here" });
  await setUpFrom(home, "1");
  home.env.PATH = "";

  expect(await home.run("clyde", "search", "just")).toContain("just");
  expect(await home.run("clydetools", "--help")).toContain("Usage: clydetools");
});

test("setup from the same version, or from the copy itself, touches none of it", async () => {
  const home = await emptyHome();
  await setUpFrom(home, "1");
  const stamps = () =>
    readdirSync(home.root, { recursive: true })
      .filter((path) => /^(inst|program)\//.test(path))
      .map((path) => [path, statSync(join(home.root, path)).ctimeMs]);
  const before = stamps();

  await setUpFrom(home, "1");
  expect((await runProcess(commandOf(home), ["setup", "--update-scripts"], { env: home.env })).exitCode).toBe(
    0,
  );

  expect(stamps()).toEqual(before);
});

test("setup from a newer version replaces the copy, and a clyde running from the old one finishes", async () => {
  const home = await emptyHome();
  await setUpFrom(home, "1");
  const digests = () => ["clyde", "clydetools"].map((name) => sha256OfFile(commandOf(home, name)));
  const old = digests();
  // It installs into another home, so that it does not hold this one's lock while it waits.
  const other = await emptyHome();
  const body = tarballOf({ "bin/tool": script("1.0.0") });
  let answer: (() => void) | undefined;
  const url = other.server.serve("/held.tar.gz", (_, response) => {
    answer = () => response.end(body);
  });
  const file = other.write("tool.yaml", pkg("tool").release("1.0.0", { url, body }).toYaml(other.server));
  const running = startProcess(commandOf(home), ["install", file], { env: other.env });
  await vi.waitUntil(() => answer, { timeout: 120_000 });

  await setUpFrom(home, "2");
  answer();

  expect(await running.result).toMatchObject({ exitCode: 0 });
  expect(digests().filter((digest) => old.includes(digest))).toEqual([]);
  expect(await home.run("clyde", "--version")).toMatch(/^clyde \d/);
});

test.skipIf(STANDALONE)("only the copy in use and the one before it are kept", async () => {
  const home = await emptyHome();

  for (const release of ["1", "2", "1", "3"]) await setUpFrom(home, release);

  expect(readdirSync(join(home.root, "program")).map((name) => name[0])).toEqual(["1", "3"]);
});

test.skipIf(STANDALONE)(
  "a launcher whose Node is gone takes the one on PATH, or says what to do",
  async () => {
    const home = await emptyHome();
    await home.ok("setup", "--update-scripts");
    const launcher = home.write(
      "launcher",
      readFileSync(commandOf(home), "utf8").replace(process.execPath, "/gone/node"),
      0o755,
    );
    const run = (PATH) => runProcess(launcher, ["--version"], { env: { ...home.env, PATH } });

    expect(await run(join(process.execPath, ".."))).toMatchObject({ exitCode: 0 });
    expect(await run("/gone")).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/^error: .*install Node 20.*\n$/),
    });
  },
);
