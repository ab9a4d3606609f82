import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { git } from "../../support/git-store.js";
import { emptyHome } from "../../support/home.js";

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
