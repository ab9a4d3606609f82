import { readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { extract } from "tar";
import { describe, expect, test } from "vitest";
import { CLYDE } from "../../src/cli/clyde.js";
import { CLYDETOOLS } from "../../src/cli/clydetools.js";
import { GLOBAL_OPTIONS } from "../../src/cli/command.js";
import { sweep } from "../support/faults.js";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { git } from "../support/git-store.js";
import { STANDALONE } from "../support/home.js";
import { WITHOUT_GIT } from "../support/project.js";
import { PROJECT_ROOT } from "../support/scratch.js";
import { commandsOf, declaredNames, placesOf, RELEASED, replaced, replaceInFiles } from "./samples.js";

const FILE = ["--file", "dotfiles/clyde.config.yaml"];

/** Each path in a JSON value, with the type found there. */
function shapeOf(value, path = "") {
  if (typeof value !== "object" || value === null)
    return [`${path}: ${value === null ? null : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) =>
    shapeOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

describe.each(readdirSync(RELEASED))("the release %s", (release) => {
  const sample = (name) => join(RELEASED, release, name);
  const read = (name, pairs = []) => JSON.parse(replaced(readFileSync(sample(name), "utf8"), pairs));
  const { states, bundled } = read("states.json");

  async function thawedHome() {
    const home = await homeWithForge();
    await extract({ file: sample("user.tar.gz"), cwd: home.userHome, preserveOwner: false });
    home.places = placesOf(home).map((pair) => pair.toReversed());
    replaceInFiles(home.userHome, home.places);
    for (const [path, body] of Object.entries(read("assets.json")))
      home.server.serve(path, Buffer.from(body, "base64"));
    home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));
    return home;
  }
  const stateOf = async (home) => ({ list: await home.json("list"), prefix: home.snapshot() });

  test("keeps its commands, flags and library exports", () => {
    const { commands, exports, declared } = read("interface.json");
    const now = { ...commandsOf({ ...CLYDE, options: GLOBAL_OPTIONS }), ...commandsOf(CLYDETOOLS) };
    const library = createRequire(import.meta.url)(join(PROJECT_ROOT, "dist/index.cjs"));

    for (const [command, flags] of Object.entries(commands))
      expect(now[command], command).toEqual(expect.arrayContaining(flags));
    expect(Object.keys(library)).toEqual(expect.arrayContaining(exports));
    expect(declaredNames()).toEqual(expect.arrayContaining(declared));
  });

  test("keeps its JSON keys and exit codes", async () => {
    const home = await thawedHome();
    for (const { args, exitCode, json } of read("outputs.json", home.places)) {
      // 08697ef erased the pin on fmt at every sync, which was a fault.
      if (json?.manifest && json.changes)
        json.changes = json.changes.filter(({ action }) => action !== "mark");
      const result = await home.clyde(...args);
      expect(result.exitCode, `${args.join(" ")}\n${result.stderr}`).toBe(exitCode);
      const now = shapeOf(JSON.parse(result.stdout));
      expect(
        shapeOf(json).filter((path) => !now.includes(path)),
        args.join(" "),
      ).toEqual([]);
    }
  });

  test("left a home that opens whole, and whose interrupted change is undone", async () => {
    const home = await thawedHome();

    expect((await home.ok("verify", "--untracked")).stderr).toContain("An interrupted change was undone");
    expect(await stateOf(home)).toEqual(states.at(-1));
    expect(await home.json("history")).toHaveLength(states.length - 1);
    expect(JSON.parse((await home.ok("store", "list", "--json")).stdout).map(({ name }) => name)).toEqual([
      "main",
      "work",
      "starter",
    ]);
  });

  test("left a history that rolls back to each state, also after a newer change", async () => {
    const home = await thawedHome();
    home.env.CLYDE_HISTORY_LIMIT = "100";
    await home.ok("install", "spare");

    for (const [id, state] of [...states.entries()].reverse()) {
      await home.ok("rollback", String(id));
      expect(await stateOf(home), `after transaction ${id}`).toEqual(state);
    }
  });

  test("left records that upgrade and repair each package from its own source", async () => {
    const home = await thawedHome();
    home.forge.release("acme/tool", "v1.1.0", toolAssets("1.1.0"));
    rmSync(join(home.prefix, "bin/app-start"));

    await home.ok("repair");
    await home.ok("upgrade");

    expect(await home.run("app-start")).toBe("start");
    expect(await home.installed()).toEqual({
      ...{ app: "1.0.0", deploy: "1.0.0", fmt: "1.0.0", helm: "1.0.0" },
      ...{ held: "1.1.0", lib: "1.1.0", lint: "1.1.0", tool: "1.1.0" },
    });
  });

  test("left a pin that a manifest also lists, which survives, while the manifest's own limit is its own", async () => {
    const home = await thawedHome();

    await home.ok("sync", "--group", "k8s", ...FILE);
    await home.ok("upgrade");

    expect((await home.ok("why", "fmt")).stdout).toMatch(/^pinned by you: fmt 1.0.0 \(=1.0.0\)\nlisted in /);
    expect((await home.ok("why", "lint")).stdout).toMatch(/^listed in .*: lint 1.1.0 \(\^1\)\n$/);
  });

  test("left a pin that survives without the history", async () => {
    const home = await thawedHome();
    await home.ok("history", "prune");

    await home.ok("sync", ...FILE);

    expect(await home.json("list", "fmt")).toMatchObject([{ requested_version: "=1.0.0" }]);
    expect((await home.ok("why", "lint")).stdout).not.toContain("pinned");
  });

  test.skipIf(STANDALONE)(
    "left a database whose first change is whole or undone, wherever it is killed",
    async () => {
      const home = await thawedHome();
      await home.ok("list");

      await sweep(home, "kill", ["uninstall", "held"]);

      expect((await home.ok("why", "fmt")).stdout).toContain("pinned by you");
    },
  );

  test("left a lock that installs as it is, and is written again byte for byte", async () => {
    const home = await thawedHome();
    const lock = () => readFileSync(join(home.userHome, "dotfiles/clyde.lock"), "utf8");
    const before = lock();
    rmSync(home.root, { recursive: true });
    // Git's objects still name the server that the sample was made with.
    git(join(home.userHome, "stores/main"), "commit", "--all", "--message=Move the server");

    await home.ok("sync", "--locked", "--group", "k8s", ...FILE, WITHOUT_GIT);
    expect(await home.installed()).toEqual(bundled);
    await home.ok("add", "spare", ...FILE);
    await home.ok("drop", "spare", ...FILE);
    expect(lock()).toBe(before);
  });

  test("left a bundle that installs offline", async () => {
    const home = await homeWithForge();

    await home.ok("sync", "--from", sample("bundle.tar"), "--group", "k8s", WITHOUT_GIT);

    expect(await home.installed()).toEqual(bundled);
    expect(home.server.requests).toEqual([]);
  });
});
