import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg, WRONG_SHA256 } from "../support/package-builder.js";

test("upgrade takes the newest release", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  await home.publish(pkg("tool").release("2.0.0"));

  expect((await home.ok("upgrade")).stdout).toBe("Upgraded tool 1.0.0 -> 2.0.0\n");
  expect(await home.run("tool")).toBe("2.0.0");
});

test("a failed upgrade keeps the old version", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  await home.publish(pkg("tool").release("2.0.0", { sha256: WRONG_SHA256 }));

  expect(await home.fails("upgrade")).toContain(WRONG_SHA256);
  expect(await home.installed()).toEqual({ tool: "1.0.0" });
});
