import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyHome, STANDALONE } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

describe.skipIf(!STANDALONE)("the executable in CLYDE_TEST_STANDALONE", () => {
  test("installs a package with nothing on PATH, and Node adds no warning", async () => {
    const home = await emptyHome();
    const file = home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));

    const { stderr } = await home.ok("install", file, { env: { PATH: "" } });

    expect(stderr).not.toMatch(/warning/i);
    expect(await home.run("tool")).toBe("1.0.0");
  });

  test("leaves every argument to clyde, even those that Node knows", async () => {
    const home = await emptyHome();

    expect((await home.ok("--version")).stdout).toMatch(/^clyde \d/);
    expect(await home.clyde("--eval", "1")).toMatchObject({ exitCode: 2 });
  });

  test("comes with the notices of Node and of the bundled packages", () => {
    const notices = readFileSync(join(STANDALONE, "NOTICES.txt"), "utf8");

    expect(notices).toContain("Node.js is licensed");
    expect(notices).toContain("\ncommander ");
  });
});
