import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { lacks } from "../support/shells.js";

test.each([
  [["help"], 0],
  [["help", "install"], 0],
  [["store", "help"], 0],
  [["help", "no-such-command"], 2],
  [[], 2],
])("clyde %j exits %i, and only help that was asked for goes to stdout", async (args, code) => {
  const { exitCode, stdout } = await (await emptyHome()).clyde(...args);

  expect([exitCode, stdout.includes("Usage: clyde")]).toEqual([code, code === 0]);
});

test.skipIf(lacks("man"))(
  "doc offers man pages after the other documents, and shows them through man",
  async () => {
    const page = (text) => `.TH TOOL 1\n.SH NAME\ntool \\- ${text}\n`;
    const entries = {
      "share/doc/tool/README.md": "Hello",
      "share/man/man1/tool.1": page("does things"),
      "share/man/man5/tool.conf.5.gz": gzipSync(page("its settings")),
    };
    const home = await homeWith(pkg("tool").release("1.0.0", { entries }));
    await home.ok("install", "tool");

    expect((await home.ok("doc", "tool")).stdout).toBe(
      "1. README.md\n2. homepage: https://tool.example.com/\n3. tool(1)\n4. tool.conf(5)\n",
    );
    expect((await home.ok("doc", "tool", "3")).stdout).toContain("tool - does things");
    expect((await home.ok("doc", "tool", "tool.conf")).stdout).toContain("tool - its settings");
    expect(await home.fails("doc", "tool", "3", { env: { PATH: "/nowhere" } })).toContain("no `man` on PATH");
  },
);
