import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { pkg } from "../../support/package-builder.js";
import { anotherMachine, projectWith } from "../../support/project.js";

test("a lock is written only if clyde would read it", async () => {
  const rule = { files: { ".": "" }, extra_files: { data: "share/tool/" } };
  const home = await projectWith(
    pkg("tool").release("1.0.0").rule(rule).extraFile("data", "x".repeat(30_000)),
  );
  home.declare("packages: {tool: '*'}");

  expect(await home.fails("sync", "--set", "max_yaml_size=40000")).toContain("its largest part is tool");
  expect(existsSync(home.path("clyde.lock"))).toBe(false);
  await home.ok("sync", "--set", "max_yaml_size=42000");
  await (await anotherMachine(home)).ok("sync", "--locked", "--set", "max_yaml_size=42000");
});
