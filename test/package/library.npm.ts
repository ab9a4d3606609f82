import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { PROJECT_ROOT } from "../support/scratch.js";

test("the documented example compiles and runs against the packed package", async () => {
  const home = await emptyHome();
  const example = readFileSync(join(PROJECT_ROOT, "fixtures/library/example.mts"), "utf8");
  const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, encoding: "utf8" });
  const node = (...args) => runProcess(process.execPath, args, { cwd: home.userHome, env: home.env });
  const compile = (file) =>
    node(join(PROJECT_ROOT, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", file);
  const [{ filename }] = JSON.parse(npm(PROJECT_ROOT, "pack", "--json", "--pack-destination", home.userHome));
  home.write("package.json", "{}");
  home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));
  npm(home.userHome, "install", `./${filename}`);

  expect(await compile(home.write("example.mts", example))).toMatchObject({ exitCode: 0, stdout: "" });
  expect(await node("example.mjs")).toMatchObject({
    stdout: "downloaded tool 1.0.0\ninstall tool 1.0.0\nnot-found\n",
    stderr: "",
  });
  expect(
    (await compile(home.write("wrong.mts", example.replace("platform:", "platfrom:")))).stdout,
  ).toContain("platfrom");
  expect((await node("-p", 'Object.keys(require("clyde")).join()')).stdout).toBe("ClydeError,openHome\n");
  expect(readFileSync(join(PROJECT_ROOT, "docs/reference/library.md"), "utf8")).toContain(example);
});
