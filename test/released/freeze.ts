// Saves what the checked-out commit writes and prints. Run it once, on a release:
//   npm run build && npx vitest run --config test/released/vitest.config.mjs
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { create } from "tar";
import { expect, test } from "vitest";
import { CLYDE } from "../../src/cli/clyde.js";
import { CLYDETOOLS } from "../../src/cli/clydetools.js";
import { GLOBAL_OPTIONS } from "../../src/cli/command.js";
import { isProgramFile } from "../../src/prefix/own-files.js";
import { checkpoint, fault } from "../support/faults.js";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { GitStore, git } from "../support/git-store.js";
import { pkg, script } from "../support/package-builder.js";
import { PROJECT_ROOT, scratchFolder, writeFile } from "../support/scratch.js";
import { commandsOf, declaredNames, placesOf, RELEASED, replaced, replaceInFiles } from "./samples.js";

const MANIFEST = `stores:
  main: ../stores/main
  work: ../stores/work
packages:
  fmt: "*"       # pinned by hand, after a sync
  lint: ^1       # a requirement that is the manifest's own
  work/deploy: "*"
  app: "*"
groups:
  k8s: [helm]
`;

const FILE = ["--file", "dotfiles/clyde.config.yaml"];

/** They run in this order, on the home as it was saved. */
const JSON_COMMANDS = `list; list --size; show fmt --list --size; search lint; outdated; resolve app; doc fmt
  verify --untracked; owns fmt; history; why lib; why held; export; config; store list; cache list; download helm
  lock FILE; bundle --output new.tar FILE; update; upgrade -n; pin helm -n; unpin held -n; install lint nope -n
  uninstall tool -n; repair; rollback -n; add spare -n FILE; drop helm -n FILE; history prune -n; cache clean -n`
  .split(/[;\n] */)
  .map((line) => `${line.replace("FILE", FILE.join(" "))} --json`.split(" "));

test("freeze", async () => {
  const home = await homeWithForge();
  const target = join(RELEASED, git(PROJECT_ROOT, "rev-parse", "--short=7", "HEAD"));
  const { states, bundled } = await liveIn(home);
  const pairs = placesOf(home);
  const save = (name, data) =>
    writeFile(join(target, name), `${replaced(JSON.stringify(data, null, 2), pairs)}\n`);

  const copy = join(scratchFolder(), "user");
  cpSync(home.userHome, copy, { recursive: true, preserveTimestamps: true });
  replaceInFiles(copy, pairs);
  save("states.json", { states, bundled });
  const isData = (path) =>
    !/^(clyde\/(program|index|lock)|tools.tar)\b|\.git\/(hooks|logs)/.test(path) &&
    !isProgramFile(path.replace("clyde/inst/", "")) &&
    !/^clyde\/inst\/share\/(?!doc)/.test(path);
  const archive = { file: join(target, "user.tar.gz"), cwd: copy, gzip: true, filter: isData };
  await create(
    { ...archive, onWriteEntry: ({ stat }) => Object.assign(stat, { uid: 0, gid: 0 }) },
    readdirSync(copy),
  );
  cpSync(join(home.userHome, "tools.tar"), join(target, "bundle.tar"));
  const assets = [...home.server.routes].filter(([, body]) => Buffer.isBuffer(body));
  save("assets.json", Object.fromEntries(assets.map(([path, body]) => [path, body.toString("base64")])));

  const outputs = [];
  for (const args of [...JSON_COMMANDS, ["sbom"]]) {
    const { exitCode, stdout } = await home.clyde(...args);
    outputs.push({ args, exitCode, json: JSON.parse(stdout) });
  }
  save("outputs.json", outputs);
  const library = createRequire(import.meta.url)(join(PROJECT_ROOT, "dist/index.cjs"));
  save("interface.json", {
    commands: { ...commandsOf({ ...CLYDE, options: GLOBAL_OPTIONS }), ...commandsOf(CLYDETOOLS) },
    exports: Object.keys(library),
    declared: declaredNames(),
  });
  expect(readFileSync(join(target, "outputs.json"), "utf8")).not.toContain(PROJECT_ROOT);
});

/** Gives what was installed after each transaction, and what the bundle installs. */
async function liveIn(home) {
  const tool = (name, fields) => pkg(name, fields).release("1.0.0");
  const launching = { files: { "bin/app": "" }, extra_files: { start: "bin/app-start" } };
  const store = new GitStore(home.server).publish(
    ...["fmt", "lint", "held", "lib", "helm", "spare"].map((name) => tool(name)),
    tool("app", { depends: { lib: "1" }, license: "MIT" })
      .rule(launching)
      .extraFile("start", script("start"), 0o755),
  );
  cpSync(store.folder, join(home.userHome, "stores/main"), { recursive: true });
  store.folder = join(home.userHome, "stores/main");
  home.write("stores/work/deploy.yaml", tool("deploy").toYaml(home.server));
  home.write("dotfiles/clyde.config.yaml", MANIFEST);
  home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));
  await home.ok("setup", "--url", store.folder);
  await home.ok("store", "add", "work", "stores/work");

  const states = [];
  const note = async () => states.push({ list: await home.json("list"), prefix: home.snapshot() });
  const change = async (...args) => (await home.ok(...args)) && note();
  await note();
  await change("install", "held@1", "github:acme/tool");
  await change("sync", "--group", "k8s", ...FILE);
  await change("pin", "fmt");
  store.publish(...["fmt", "lint", "held", "lib"].map((name) => pkg(name).release("1.1.0").release("2.0.0")));
  await home.ok("update");
  await change("upgrade", "held");
  await change("install", "spare");
  await change("uninstall", "spare");
  await home.ok("bundle", "--output", "tools.tar", ...FILE);

  // Killed with the new file in place, and the database still the old one.
  const reset = checkpoint(home);
  for (let step = 1; !home.snapshot()["bin/lint"].includes("1.1.0"); step++) {
    reset();
    await home.clyde("upgrade", "lint", fault("kill", step));
  }
  expect(existsSync(join(home.root, "work/transaction/journal.json"))).toBe(true);
  rmSync(join(home.root, "lock"), { recursive: true });
  return {
    states,
    bundled: { app: "1.0.0", deploy: "1.0.0", fmt: "1.0.0", helm: "1.0.0", lib: "1.0.0", lint: "1.0.0" },
  };
}
