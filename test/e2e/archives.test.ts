import { expect, test } from "vitest";
import { lacks, shell, zipOf } from "../support/archives.js";
import { homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { scratchFolder } from "../support/scratch.js";
import { tarballOf, tarOf } from "../support/tarball.js";

test.skipIf(lacks("xz", "zstd", "bzip2"))("every format installs with no program on PATH", async () => {
  const tarFor = (name) => tarOf({ [`bin/${name}`]: script(name) });
  const bodies = {
    plain: tarFor("plain"),
    zipped: zipOf([{ name: "bin/zipped", content: script("zipped") }]),
    ...Object.fromEntries(
      ["gzip", "xz", "zstd", "bzip2"].map((name) => [
        `in-${name}`,
        shell(name, { input: tarFor(`in-${name}`) }),
      ]),
    ),
  };
  const bare = pkg("bare")
    .release("1.0.0", { body: script("bare"), fileName: "bare" })
    .rule({ files: { "${asset_name}": "bin/" } });
  const home = await homeWith(
    bare,
    ...Object.entries(bodies).map(([name, body]) => pkg(name).release("1.0.0", { body })),
  );
  const names = ["bare", ...Object.keys(bodies)];

  await home.ok("install", ...names, { env: { PATH: scratchFolder() } });

  for (const name of names) expect(await home.run(name)).toBe(name);
});

test("a bad asset gets one clear error and changes nothing", async () => {
  const whole = tarballOf({ "bin/tool": script("tool"), other: "text" });
  const cases = {
    cut: [whole.subarray(0, -20), "truncated"],
    page: ["<!doctype html><title>Sign in</title>", "web page"],
    escaping: [tarballOf({ "bin/tool": "", "../\u001b[2Jup": "" }), "would leave its folder"],
    crowded: [tarballOf({ a: "", b: "", c: "", d: "" }), "CLYDE_MAX_ENTRIES"],
  };
  const home = await homeWith(
    ...Object.entries(cases).map(([name, [body]]) => pkg(name).release("1.0.0", { body })),
  );

  for (const [name, [, message]] of Object.entries(cases)) {
    const stderr = await home.fails("install", name, { env: { CLYDE_MAX_ENTRIES: "3" } });
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("\u001b");
  }
});
