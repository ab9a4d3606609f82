import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { HOST, nodeExecutable } from "../../.build/node-runtime.mjs";
import { emptyHome } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { PROJECT_ROOT, scratchFolder } from "../support/scratch.js";

const OLDEST_SUPPORTED = "20.20.2";
const NEWEST_LTS = "26.15.1";

const folder = mkdtempSync(join(tmpdir(), "clyde-package-"));
const sources = {};
let packedFiles: string[];

beforeAll(() => {
  const output = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });
  const [packed] = JSON.parse(output(PROJECT_ROOT, "npm", "pack", "--json", "--pack-destination", folder));
  packedFiles = packed.files.map(({ path }) => path);
  sources["npm pack"] = `file:${join(folder, packed.filename)}`;

  // A repository of the working tree, so that uncommitted changes are tested too.
  const repository = join(folder, "repository");
  for (const path of output(PROJECT_ROOT, "git", "ls-files", "-z", "-co", "--exclude-standard").split("\0")) {
    if (path && existsSync(join(PROJECT_ROOT, path)))
      cpSync(join(PROJECT_ROOT, path), join(repository, path));
  }
  const git = (...args) =>
    output(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  git("init", "-q");
  git("add", ".");
  git("commit", "-q", "--no-gpg-sign", "-m", "Snapshot");
  sources["a git URL"] = `git+${pathToFileURL(repository)}`;
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the package holds the built program, its types and its notices, and depends on nothing", () => {
  const needed =
    /^(package\.json|README\.md|LICENSE|dist\/(NOTICES\.txt|[\w-]+\.(cjs|json|cache)|types\/.*\.d\.c?ts|types\/package\.json))$/;

  expect(packedFiles.filter((path) => !needed.test(path))).toEqual([]);
  expect(packedFiles).toEqual(expect.arrayContaining(["LICENSE", "dist/NOTICES.txt", "dist/clyde.cjs"]));
  expect(JSON.parse(readFileSync(join(PROJECT_ROOT, "package.json"))).dependencies).toBeUndefined();
});

test("every package whose code is in the program has a notice", () => {
  const read = (path) => readFileSync(join(PROJECT_ROOT, path), "utf8");
  const code = packedFiles
    .filter((path) => path.endsWith(".cjs"))
    .map(read)
    .join("\n");
  // esbuild marks each bundled file with its path.
  const names = new Set(
    [
      ...code.matchAll(
        /(?:\/\/ |")(?:[\w.@/-]*\/)?node_modules\/((?:@[\w.-]+\/)?[\w.-]+)\/\S*\.[cm]?js(?:"\(|$)/gm,
      ),
    ].map((match) => match[1]),
  );
  const notices = read("dist/NOTICES.txt");

  expect([...names]).toContain("commander");
  expect([...names].filter((name) => !notices.includes(`\n${name} `))).toEqual([]);
});

describe.each([OLDEST_SUPPORTED, NEWEST_LTS])("on Node %s", (version) => {
  /** Runs a command as a user whose Node is this version. npm keeps the real home, for its settings. */
  async function run(home, command, ...args) {
    const PATH = dirname(nodeExecutable(HOST, version)) + delimiter + process.env.PATH;
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|userconfig))|CLYDE_)/.test(name),
    );
    const env = {
      ...Object.fromEntries(inherited),
      PATH,
      CLYDE_HOME: home.root,
      XDG_CONFIG_HOME: home.userHome,
    };
    const result = await runProcess(command, args, { cwd: home.userHome, env });
    expect(result.exitCode, result.stderr).toBe(0);
    return result.stdout;
  }

  async function expectWorkingHome(home) {
    expect(await home.run("tool")).toBe("1.0.0");
    expect(readFileSync(join(home.prefix, "bin/clyde"), "utf8")).toContain(nodeExecutable(HOST, version));
    expect(await home.run("clyde", "list")).toMatch(/tool +1\.0\.0/);
  }

  const packageFile = (home) => home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));

  test.each(["npm pack", "a git URL"])("from %s, it installs under a user's prefix", async (source) => {
    const home = await emptyHome();
    const prefix = scratchFolder();

    await run(home, "npm", "install", "--global", "--prefix", prefix, sources[source]);
    await run(home, join(prefix, "bin/clyde"), "install", packageFile(home));

    expect(await run(home, join(prefix, "bin/clydetools"), "--help")).toContain("Usage: clydetools");
    await run(home, "npm", "uninstall", "--global", "--prefix", prefix, "clyde");
    await expectWorkingHome(home);
  });

  test.each(["npm pack", "a git URL"])("from %s, it runs through npx", async (source) => {
    const home = await emptyHome();
    // A cache of its own, or npx would reuse what it built for the other Node.
    const cache = scratchFolder();

    await run(home, "npx", "--yes", "--cache", cache, sources[source], "install", packageFile(home));

    rmSync(cache, { recursive: true });
    await expectWorkingHome(home);
  });
});

test.each(["18.20.8", "12.22.12"])("Node %s gets one sentence with the remedy", async (version) => {
  const result = await runProcess(nodeExecutable(HOST, version), [
    join(PROJECT_ROOT, "dist/clyde.cjs"),
    "--version",
  ]);

  expect(result).toMatchObject({ exitCode: 1, stdout: "" });
  expect(result.stderr).toMatch(
    new RegExp(`^error: clyde needs Node 20 or later, not ${version}; upgrade Node.*\n$`),
  );
});
