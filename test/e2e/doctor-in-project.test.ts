import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { writeFile } from "../support/scratch.js";
import { lacks } from "../support/shells.js";

test.skipIf(lacks())("doctor lets a project's tool come before the user's", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  const bin = `${home.root}/environments/0123/bin`;
  writeFile(`${bin}/tool`, script("2.0.0"), 0o755);

  const { stdout } = await home.clyde("doctor", "--json", {
    env: { PATH: `${bin}:${home.prefix}/bin:${home.env.PATH}` },
  });

  expect(JSON.parse(stdout).checks.filter(({ check }) => check === "path")).toMatchObject([{ status: "ok" }]);
});
