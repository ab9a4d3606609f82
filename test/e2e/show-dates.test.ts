import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

test("show gives the date of each release that has one", async () => {
  const home = await homeWith(
    pkg("tool").release("1.0.0").release("1.1.0", { addedAt: "2020-04-05T12:00:00Z" }),
  );

  expect((await home.ok("show", "tool")).stdout).toContain(
    "- 1.1.0 (any-any), 2020-04-05\n- 1.0.0 (any-any)\n",
  );
});
