import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { homeWithForge } from "../support/forge-home.js";
import { runProcess } from "../support/process.js";
import { tarballOf } from "../support/tarball.js";

test("a tool with its own tree runs from bin, through a link, and after a repair", async () => {
  const home = await homeWithForge();
  const archive = tarballOf({
    "tool-1/it's here/tool": '#!/bin/sh\nexec "$(dirname "$0")/../libexec/greet" "$@"\n',
    "tool-1/libexec/greet": '#!/bin/sh\necho "hello $1"\n',
    "tool-1/man/tool.1": ".TH TOOL 1",
  });
  home.forge.release("acme/tool", "v1", { "tool-linux.tar.gz": archive });
  await home.ok("install", "github:acme/tool");
  const link = join(home.userHome, "link");
  symlinkSync(join(home.prefix, "bin", "tool"), link);

  expect(await home.run("tool", "two  words")).toBe("hello two  words");
  expect((await runProcess(link, ["link"], { env: home.env })).stdout).toBe("hello link\n");
  expect(existsSync(join(home.prefix, "share/man/man1/tool.1"))).toBe(true);

  rmSync(join(home.prefix, "bin", "tool"));
  await home.ok("repair");
  expect(await home.run("tool", "again")).toBe("hello again");
  await home.ok("uninstall", "tool");
  expect(home.snapshot()).toEqual({});
});

test("a binary for another CPU is refused, whatever its asset is called", async () => {
  const home = await homeWithForge();
  const forArm = Object.assign(Buffer.concat([Buffer.from("\x7fELF\x02\x01")], 64), { 18: 183 });
  home.forge.release("acme/tool", "v1", { "tool-linux.tar.gz": tarballOf({ tool: forArm }) });

  expect(await home.fails("install", "github:acme/tool")).toContain("tool is an ELF program for aarch64");
});
