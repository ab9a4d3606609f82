import { join } from "node:path";
import { expect } from "vitest";
import { stringify } from "yaml";
import { isProgramFile } from "../../src/prefix/own-files.js";
import { GitStore } from "./git-store.js";
import { OFFLINE_POWERSHELL, runProcess, startProcess } from "./process.js";
import { PROJECT_ROOT, scratchFolder, writeFile } from "./scratch.js";
import { startServer } from "./server.js";
import { snapshotOf } from "./snapshot.js";

/** A folder of standalone executables to test in place of the built script. */
export const STANDALONE = process.env.CLYDE_TEST_STANDALONE;

/** A throw-away user with no clyde home yet. */
export async function emptyHome({ server, folderName = "clyde" } = {}) {
  return new TestHome(server ?? (await startServer()), folderName);
}

/** A home that is set up with a local store of these packages. */
export async function homeWith(...packages) {
  const home = await emptyHome();
  home.store = new GitStore(home.server).publish(...packages);
  await home.ok("setup", "--url", home.store.folder);
  return home;
}

function wordsOf(command) {
  return STANDALONE
    ? [join(STANDALONE, command)]
    : [process.execPath, join(PROJECT_ROOT, "dist", `${command}.cjs`)];
}

class TestHome {
  /** The user's home folder, and the working folder of every command. */
  userHome = scratchFolder();

  constructor(server, folderName) {
    this.server = server;
    this.root = join(this.userHome, folderName);
    this.prefix = join(this.root, "inst");
    this.env = {
      PATH: process.env.PATH,
      SystemRoot: process.env.SystemRoot,
      HOME: this.userHome,
      USERPROFILE: this.userHome,
      CLYDE_HOME: this.root,
      // Keep a mistaken test away from any real store, forge or registry.
      CLYDE_DEFAULT_STORES: JSON.stringify({ main: join(this.userHome, "no-default-store") }),
      CLYDE_GITHUB_API_URL: `${server.url}/no-forge`,
      GIT_ALLOW_PROTOCOL: "file",
      GIT_CONFIG_NOSYSTEM: "1",
      npm_config_registry: `${server.url}/registry`,
      ...OFFLINE_POWERSHELL,
    };
  }

  /** Options: `env`, `cwd`, `input`, `command` for clydetools, and `words` to start a copy of the program. */
  start(args, { command = "clyde", words = wordsOf(command), env = {}, ...options } = {}) {
    const [program, ...script] = words;
    return startProcess(program, [...script, ...args], {
      cwd: this.userHome,
      env: { ...this.env, ...env },
      ...options,
    });
  }

  /** The last argument may be the options of `start`. */
  clyde(...args) {
    const options = typeof args.at(-1) === "object" ? args.pop() : {};
    return this.start(args, options).result;
  }

  clydetools(...args) {
    const options = typeof args.at(-1) === "object" ? args.pop() : {};
    return this.clyde(...args, { ...options, command: "clydetools" });
  }

  /** Runs clyde and expects it to succeed. */
  async ok(...args) {
    const result = await this.clyde(...args);
    expect(result.exitCode, `clyde ${args.join(" ")}\n${result.stderr}`).toBe(0);
    return result;
  }

  /** Runs clyde and expects one error with a hint, no stack trace, and an untouched prefix. Gives stderr. */
  async fails(...args) {
    const before = this.snapshot();
    const { exitCode, stderr } = await this.clyde(...args);
    expect(exitCode, stderr).toBe(1);
    expect(stderr.match(/^(error|hint): /gm), stderr).toEqual(["error: ", "hint: "]);
    expect(stderr).not.toMatch(/^\s+at |bug in clyde/m);
    expect(this.snapshot()).toEqual(before);
    return stderr;
  }

  async json(...args) {
    return JSON.parse((await this.ok(args[0], "--json", ...args.slice(1))).stdout);
  }

  /** Name to version. */
  async installed() {
    return Object.fromEntries(
      (await this.json("list")).map(({ name, installed_version }) => [name, installed_version]),
    );
  }

  /** Commits packages to the store, and updates the home. */
  async publish(...packages) {
    this.store.publish(...packages);
    return this.ok("update");
  }

  /** What an installed command prints. */
  async run(command, ...args) {
    return (await runProcess(join(this.prefix, "bin", command), args, { env: this.env })).stdout.trim();
  }

  /** Writes a file below the user's home folder, and gives its path. */
  write(path, content, mode) {
    return writeFile(join(this.userHome, path), content, mode);
  }

  configure(settings) {
    const folder = process.platform === "darwin" ? "Library/Preferences" : ".config";
    return this.write(`${folder}/clyde/config.yaml`, stringify(settings));
  }

  /** The prefix without clyde's own files, and without the folders that a new home has. */
  snapshot() {
    const entries = Object.entries(snapshotOf(this.prefix));
    const own = entries.map(([path]) => path).filter(isProgramFile);
    const isOurs = (path) =>
      path === "share/man" ||
      path === "bin" ||
      path === "share" ||
      own.some((file) => `${file}/`.startsWith(`${path}/`));
    return Object.fromEntries(entries.filter(([path]) => !isOurs(path)));
  }
}
