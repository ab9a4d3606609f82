import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { WORKFLOW } from "../../../src/authoring/store-templates.js";
import { git } from "../../support/git-store.js";
import { emptyHome } from "../../support/home.js";
import { hasCommand } from "../../support/process.js";
import { PROJECT_ROOT } from "../../support/scratch.js";

test("a new store is committed, can be set up from, and passes its workflow's commands", async () => {
  const home = await emptyHome();
  const cwd = join(home.userHome, "team");

  expect(await home.clydetools("init-store", "team")).toMatchObject({ exitCode: 0 });

  expect(git(cwd, "status", "--porcelain")).toBe("");
  expect(git(cwd, "show", "HEAD:README.md")).toContain("clyde store add team");
  await home.ok("setup", "--url", cwd);
  const { jobs } = parse(readFileSync(join(cwd, ".github/workflows/store.yaml"), "utf8"));
  const lines = Object.values(jobs).flatMap(({ steps }) => steps.map(({ run = "" }) => run.split(" ")));
  const commands = lines.filter(([program]) => program === "clydetools").map((words) => words.slice(1));
  expect(commands.map(([name]) => name)).toEqual(["lint", "check", "fetch"]);
  for (const words of commands)
    expect(await home.clydetools(...words, { cwd })).toMatchObject({ exitCode: 0 });
});

test.skipIf(!hasCommand("ssh-keygen"))(
  "the daily commit is signed, or a signed store gets none",
  async () => {
    const home = await emptyHome();
    const [cwd, origin, key] = ["team", "origin.git", "key"].map((name) => join(home.userHome, name));
    await home.clydetools("init-store", "team");
    git(home.userHome, "init", "--bare", "--initial-branch=main", origin);
    git(cwd, "push", "--set-upstream", origin, "main");
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", key]);
    const { jobs } = parse(readFileSync(join(cwd, ".github/workflows/store.yaml"), "utf8"));
    const commitJob = (file, SIGNING_KEY) => {
      home.write("releases.patch", `--- /dev/null\n+++ b/${file}\n@@ -0,0 +1 @@\n+new\n`);
      const env = { ...home.env, RUNNER_TEMP: home.userHome, SIGNING_KEY };
      return spawnSync("bash", ["-eo", "pipefail", "-c", jobs.commit.steps.at(-1).run], { cwd, env }).status;
    };

    expect(commitJob("unsigned", "")).toBe(0);
    expect(commitJob("signed", readFileSync(key, "utf8").trim())).toBe(0);
    expect(commitJob("refused", "")).toBe(1);

    expect(git(origin, "rev-list", "--count", "main")).toBe("3");
    await home.ok("store", "add", "team", pathToFileURL(origin).href, "--signers", `${key}.pub`);
  },
);

test("no workflow uses an action that is built for Node 20", () => {
  const firstOnNode24 = { checkout: 5, "setup-node": 5, "upload-artifact": 6, "download-artifact": 7 };
  const folder = join(PROJECT_ROOT, ".github/workflows");
  const texts = [WORKFLOW, ...readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"))];
  const used = [...texts.join().matchAll(/uses: actions\/([\w-]+)@v(\d+)/g)];

  expect(used).not.toEqual([]);
  expect(used.filter(([, name, major]) => major < firstOnNode24[name]).map(([line]) => line)).toEqual([]);
});

test.skipIf(!hasCommand("actionlint"))("actionlint accepts a store's workflow, and our own", () => {
  const lint = (files, input) =>
    spawnSync("actionlint", ["-shellcheck=", ...files], { cwd: PROJECT_ROOT, input, encoding: "utf8" });
  const ours = readdirSync(join(PROJECT_ROOT, ".github/workflows")).map(
    (file) => `.github/workflows/${file}`,
  );

  expect(lint(["-"], WORKFLOW)).toMatchObject({ status: 0, stdout: "" });
  expect(lint(ours)).toMatchObject({ status: 0, stdout: "" });
});

test("a folder with something in it is left alone", async () => {
  const home = await emptyHome();
  home.write("team/README.md", "mine");
  expect((await home.clydetools("init-store", "team")).stderr).toContain("not an empty folder");
  expect(readdirSync(join(home.userHome, "team"))).toEqual(["README.md"]);
});

test("without git, no half-made store stays", async () => {
  const home = await emptyHome();
  expect(await home.clydetools("init-store", "team", { env: { PATH: home.userHome } })).toMatchObject({
    exitCode: 1,
  });
  expect(existsSync(join(home.userHome, "team"))).toBe(false);
});
