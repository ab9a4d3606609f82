import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openHome } from "../../../src/index.js";
import { emptyHome, homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { runProcess } from "../../support/process.js";
import { addProject } from "../../support/projects.js";
import { PROJECT_ROOT } from "../../support/scratch.js";
import { lacks } from "../../support/shells.js";

const guide = readFileSync(join(PROJECT_ROOT, "docs/guides/projects.md"), "utf8");
const section = (heading) => guide.split(`### ${heading}\n`)[1].split(/^#{2,3} /m)[0];
const blocksOf = (heading) => [...section(heading).matchAll(/```\w+\n(.*?)```/gs)].map(([, code]) => code);

async function syncedProject() {
  const home = await homeWith(pkg("just").release("1.0.0"));
  const project = addProject(home, "app", "packages: [just]\nenv: {A: b}");
  await project.ok("sync");
  return { home, project };
}

test.skipIf(lacks("sh")).each([
  ["GitHub Actions", []],
  ["Dockerfile", ["just"]],
])("the commands for %s work on a new machine", async (heading, containerCommand) => {
  const { home, project } = await syncedProject();
  const machine = await emptyHome({ server: home.server });
  const [recipe] = blocksOf(heading);
  const commands = [...recipe.matchAll(/\bclyde ((?:exec|sync|cache)[^&\n]*)/g)].map(([, words]) =>
    words.trim().split(" "),
  );
  const entrypoint = /ENTRYPOINT (.*)/.exec(recipe)?.[1];
  if (entrypoint) commands.push([...JSON.parse(entrypoint).slice(1), ...containerCommand]);

  let last = {};
  for (const words of commands) last = await machine.ok(...words, { cwd: project.folder });

  expect(last.stdout).toBe("1.0.0\n");
});

test.skipIf(lacks("direnv"))("the .envrc gives the project's tools", async () => {
  const { home, project } = await syncedProject();
  home.write("app/.envrc", blocksOf("direnv")[0]);

  const { stdout } = await runProcess("sh", ["-c", "direnv allow; direnv exec . sh -c 'just; echo $A'"], {
    cwd: project.folder,
    env: { ...home.env, PATH: `${home.prefix}/bin:${home.env.PATH}` },
  });

  expect(stdout).toBe("1.0.0\nb\n");
});

test("Renovate's pattern finds the version", () => {
  const [manifest, config] = blocksOf("Renovate");
  const [pattern] = JSON.parse(config).customManagers[0].matchStrings;

  expect({ ...new RegExp(pattern).exec(manifest).groups }).toEqual({
    depName: "casey/just",
    currentValue: "1.58.0",
  });
});

test.skipIf(lacks("sh"))("the library syncs a project, and leaves the prefix alone", async () => {
  const user = await homeWith(pkg("just").release("1.0.0"));
  const project = addProject(user, "app", "packages: [just]");
  for (const name of ["HOME", "XDG_CONFIG_HOME"]) vi.stubEnv(name, user.userHome);
  const home = await openHome({ env: user.env, cwd: project.folder });

  expect((await home.sync()).changes).toEqual([{ action: "install", name: "just", from: null, to: "1.0.0" }]);
  expect([await home.list(), await project.tools()]).toEqual([[], { just: "1.0.0" }]);
});
