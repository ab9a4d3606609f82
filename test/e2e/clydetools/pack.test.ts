import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome } from "../../support/home.js";
import { script } from "../../support/package-builder.js";
import { sha256 } from "../../support/tarball.js";

const LONG_PATH = `share/tool/${"é".repeat(80)}.txt`;

async function homeWithTool() {
  const home = await emptyHome();
  home.write("out/bin/tool", script("packed"), 0o755);
  home.write(`out/${LONG_PATH}`, "data");
  symlinkSync("tool", join(home.userHome, "out/bin/alias"));
  return home;
}

const read = (home, path) => readFileSync(join(home.userHome, path));

test("a packed folder installs and runs", async () => {
  const home = await homeWithTool();
  expect(await home.clydetools("pack", "out", "tool.yaml", "1.0.0")).toMatchObject({ exitCode: 0 });
  await home.ok("install", "./tool.yaml", { env: { CLYDE_COOLDOWN_DAYS: "0" } });
  expect([await home.run("tool"), await home.run("alias")]).toEqual(["packed", "packed"]);
  expect(await home.clydetools("lint", "tool.yaml")).toMatchObject({ exitCode: 0, stdout: "" });
});

test("the bytes do not depend on time, umask, order or machine", async () => {
  const [home, other] = [await homeWithTool(), await emptyHome()];
  utimesSync(other.write(`out/${LONG_PATH}`, "data", 0o600), 1, 1);
  other.write("out/.git/HEAD", "");
  other.write("out/bin/tool", script("packed"), 0o700);
  symlinkSync("tool", join(other.userHome, "out/bin/alias"));
  for (const user of [home, other]) await user.clydetools("pack", "out", "tool.yaml", "1.0.0", "-a", "any");

  const archives = [home, other].map((user) => read(user, "tool-1.0.0-any-any.tar.gz"));

  // A change of this value would break every rebuild of a published release.
  const expected = "f6388dfb750395d7d762df62c99d85ac86d56430588ee7e1212cb20fa573487d";
  expect(archives.map(sha256)).toEqual([expected, expected]);
  expect(execFileSync("tar", ["-xzOf", "-", "share"], { input: archives[0], encoding: "utf8" })).toBe("data");
});

test("a release keeps its content unless --replace is given", async () => {
  const home = await homeWithTool();
  const pack = (...flags) =>
    home.clydetools(
      "pack",
      "out",
      "tool.yaml",
      "1.0.0",
      "-o",
      "www",
      "--base-url=https://example.com/t/",
      ...flags,
    );
  const { archive, assets } = JSON.parse((await pack("--json")).stdout);
  expect(assets[0].url).toMatch(/^https:\/\/example\.com\/t\/tool-1\.0\.0-\w+-\w+/);
  const before = read(home, "tool.yaml");
  expect(await pack()).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("Already has") });

  home.write("out/bin/tool", script("changed"));
  expect(await pack()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("--replace") });
  expect(read(home, "tool.yaml")).toEqual(before);
  expect(sha256(readFileSync(archive))).toBe(assets[0].sha256);
  expect(readdirSync(join(home.userHome, "www"))).toHaveLength(1);

  await pack("--replace");
  expect(read(home, "tool.yaml").toString()).toBe(
    String(before).replace(assets[0].sha256, sha256(readFileSync(archive))),
  );
});

test.each([
  [["absent", "tool.yaml", "1.0.0"], "there is no folder"],
  [["out", "tool.yaml", "v1"], '"v1" is not a version'],
  [["out", "tool.txt", "1.0.0"], "ends in .yaml"],
  [[".", "tool.yaml", "1.0.0"], "part of what is packed"],
  [["out", "tool.yaml", "1.0.0"], "would leave its folder"],
])("pack %j is refused, and writes nothing", async (words, message) => {
  const home = await homeWithTool();
  symlinkSync("../../elsewhere", join(home.userHome, "out/bin/away"));
  expect((await home.clydetools("pack", ...words)).stderr).toContain(message);
  expect(readdirSync(home.userHome)).toEqual(["out"]);
});
