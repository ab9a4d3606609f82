import { test } from "vitest";
import { sweep } from "../support/faults.js";
import { homeWith, STANDALONE } from "../support/home.js";
import { reshapingPackage } from "../support/reshaping-package.js";

test.skipIf(STANDALONE).each([
  ["a disk that fills", "full"],
  ["an I/O error", "error"],
])("%s at any step of an upgrade leaves the old state or the new", async (_, kind) => {
  const home = await homeWith(reshapingPackage());
  await home.ok("install", "tool@1");
  await sweep(home, kind, ["install", "tool@2"]);
});
