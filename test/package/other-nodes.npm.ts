import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOST, nodeExecutable } from "../../.build/node-runtime.mjs";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { PROJECT_ROOT } from "../support/scratch.js";
import { sha256, tarballOf } from "../support/tarball.js";

// The fast paths for sockets, zlib and threads lean on how Node works inside.
test.each(["20.0.0", "22.24.0", "24.24.0", "26.15.1"])(
  "large assets install whole on Node %s",
  async (version) => {
    const content = Buffer.concat([randomBytes(5 << 20), Buffer.alloc(5 << 20, "text")]);
    const whole = ["a", "b", "alone"].map((name) =>
      pkg(name).release("1.0.0", { entries: { [name]: content } }),
    );
    const home = await homeWith(
      ...whole,
      pkg("cut").release("1.0.0", { body: tarballOf({ content }).subarray(0, -9) }),
    );
    const install = (...names) =>
      runProcess(
        nodeExecutable(HOST, version),
        [join(PROJECT_ROOT, "dist/clyde.cjs"), "install", "-q", ...names],
        { env: home.env },
      );

    expect(await install("alone")).toMatchObject({ exitCode: 0, stderr: "" });
    expect((await install("a", "b", "cut")).stderr).toMatch(
      /^error: cannot install cut .*truncated.*\nhint: .*\n$/,
    );
    for (const { name } of whole) expect(sha256(readFileSync(join(home.prefix, name)))).toBe(sha256(content));
  },
);
