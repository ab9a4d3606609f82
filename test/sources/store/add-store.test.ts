import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { declareStore, ensureStore, isStoreReady } from "../../../src/sources/store/add-store.js";
import { readStoreList } from "../../../src/sources/store/store-list.js";
import { testContext } from "../../support/context.js";
import { GitStore } from "../../support/git-store.js";
import { writeFile } from "../../support/scratch.js";

test("a store that is there needs neither git nor its origin", async () => {
  const context = await testContext();
  const request = { name: "work", url: new GitStore().commit().folder, ref: "main" };
  expect(isStoreReady(context, request)).toBe(false);
  expect(await ensureStore(context, request)).toBe(true);
  rmSync(request.url, { recursive: true });
  context.events.length = 0;

  expect(isStoreReady(context, request)).toBe(true);
  expect(isStoreReady(context, { ...request, ref: "other" })).toBe(false);
  expect(await ensureStore(context, request)).toBe(false);
  expect(context.events).toEqual([]);
});

test("a declared store holds its name, and is cloned later", async () => {
  const context = await testContext();
  writeFile(context.home.database, "");
  const request = { name: "main", url: new GitStore().commit().folder };

  declareStore(context, request);

  expect(readStoreList(context)).toEqual([{ ...request, kind: "git" }]);
  expect(existsSync(context.home.mainStore)).toBe(false);
  expect(() => declareStore(context, { name: "main", url: "elsewhere" })).toThrow(request.url);
  expect(await ensureStore(context, request)).toBe(true);
  expect(existsSync(context.home.mainStore)).toBe(true);
});
