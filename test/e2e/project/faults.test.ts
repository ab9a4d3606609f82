import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkpoint, fault } from "../../support/faults.js";
import { homeWith, STANDALONE } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { addProject } from "../../support/projects.js";

const skip = STANDALONE || process.platform === "win32";

test.skipIf(skip)("exec succeeds after a first one was killed", { timeout: 240_000 }, async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  const project = addProject(home, "app", "packages: [tool]");
  await project.ok("lock");
  const reset = checkpoint(home);
  const stride = Number(process.env.CLYDE_TEST_STRIDE ?? 4);
  let step = 1;
  for (; ; step += stride) {
    reset();
    const { stderr } = await home.clyde("exec", "--", "tool", {
      ...fault("kill", step),
      cwd: project.folder,
    });
    if (!stderr.includes("[fault at")) break;
    expect(await project.exec("tool"), stderr).toBe("1.0.0");
  }
  expect(step).toBeGreaterThan(10);
});

test.skipIf(skip)("add that cannot save the manifest installs nothing, and names the file", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  const file = home.write("clyde.config.yaml", "packages: []\n");
  const preload = home.write(
    "refuse.cjs",
    `const fs = require("fs"), { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (to.endsWith("clyde.config.yaml")) throw Object.assign(new Error("busy"), { code: "EBUSY", syscall: "rename" });
      renameSync(from, to);
    };`,
  );

  const stderr = await home.fails("add", "tool", { env: { NODE_OPTIONS: `--require ${preload}` } });

  expect(stderr).toContain(`cannot save ${file}`);
  expect([await home.installed(), await home.json("history")]).toEqual([{}, []]);
  expect(readFileSync(file, "utf8")).toBe("packages: []\n");
});
