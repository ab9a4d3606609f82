import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FolderStore } from "../../../src/sources/store/folder-store.js";
import { testContext } from "../../support/context.js";
import { git } from "../../support/git-store.js";
import { writeFile } from "../../support/scratch.js";

test("a large checkout's summaries follow git, and files that come or go", async () => {
  const context = await testContext();
  const folder = context.home.mainStore;
  const describe = (name, text) =>
    writeFile(join(folder, "packages", `${name}.yaml`), `name: ${name}\ndescription: ${text}\n`);
  const descriptionOf = async (name) =>
    (await new FolderStore(context, "main", folder).summaries()).find((summary) => summary.name === name)
      ?.description;
  for (let index = 0; index < 520; index++) describe(`p${index}`, "first");
  git(folder, "init");
  git(folder, "add", "--all");
  expect(await descriptionOf("p1")).toBe("first");

  describe("p1", "second");
  git(folder, "add", "--all");
  expect(await descriptionOf("p1")).toBe("second");

  const file = describe("new", "added");
  expect(await descriptionOf("new")).toBe("added");
  rmSync(file);
  expect(await descriptionOf("new")).toBeUndefined();
});
