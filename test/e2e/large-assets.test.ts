import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { sha256, tarballOf, tarOf } from "../support/tarball.js";

// Several assets of this size are staged on threads.
const CONTENT = randomBytes(5 << 20);
const large = (name, options = {}) =>
  pkg(name).release("1.0.0", {
    entries: { [`lib/${name}`]: CONTENT, [`bin/${name}`]: { symlink: `../lib/${name}` } },
    ...options,
  });

test("large assets unpack side by side, and each failure keeps its own message", async () => {
  const names = ["a", "b", "c", "d", "e"];
  const cut = large("cut", { body: tarballOf({ file: CONTENT }).subarray(0, -1000) });
  const home = await homeWith(...names.map((name) => large(name)), cut, pkg("small").release("1.0.0"));

  const { stdout } = await home.clyde("install", ...names, "cut", "small", "--json");

  expect(JSON.parse(stdout).failures).toMatchObject([
    { name: "cut", code: "archive", message: expect.stringContaining("truncated") },
  ]);
  expect(names.map((name) => sha256(readFileSync(join(home.prefix, "bin", name))))).toEqual(
    names.map(() => sha256(CONTENT)),
  );
  expect(await home.json("verify")).toEqual({ packages: [...names, "small"], problems: [] });
});

test("Ctrl-C stops the threads before their files are cleared away", async () => {
  // Each member is a stream of its own, so these unpack to gigabytes at no cost here.
  const header = tarOf({ "lib/huge": "" }).subarray(0, 512);
  const zeros = gzipSync(tarOf({ "lib/part": Buffer.alloc(64 << 20) }).subarray(0, -1024));
  const body = Buffer.concat([gzipSync(header), ...Array(100).fill(zeros)]);
  const home = await homeWith(large("a", { body }), large("b", { body }));
  const install = home.start(["install", "a", "b"]);
  await vi.waitFor(() => expect(readdirSync(join(home.root, "work/staging")).length).toBeGreaterThan(1), {
    timeout: 60_000,
    interval: 10,
  });

  install.child.kill("SIGINT");

  expect((await install.result).exitCode).toBe(130);
  expect([existsSync(join(home.root, "work")), home.snapshot()]).toEqual([false, {}]);
});
