import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome } from "../../support/home.js";
import { pkg, script, WRONG_SHA256 } from "../../support/package-builder.js";

const tested = (builder, ...tests) => builder.rule({ files: { bin: "" }, tests });

async function homeWithFiles(...packages) {
  const home = await emptyHome();
  for (const builder of packages) home.write(`${builder.name}.yaml`, builder.toYaml(home.server));
  return home;
}

test("the newest release is tested, however new, and nothing is left behind", async () => {
  const entries = { "bin/tool": '#!/bin/sh\n[ "$1" = "a b" ] && [ "$2" = "$3" ] && touch "$HOME/litter"\n' };
  const tool = pkg("tool").release("1.0.0", { sha256: WRONG_SHA256 });
  tool.release("2.0.0-rc.1", { entries, addedAt: new Date().toISOString() });
  const home = await homeWithFiles(tested(tool, "tool${exe_ext} 'a b' $UNSET $UNSET"));
  home.configure({ hooks: { before_install: "exit 1" } });
  const temporary = join(home.userHome, "tmp");
  mkdirSync(temporary);

  const result = await home.clydetools("check", "tool.yaml", { env: { TMPDIR: temporary } });

  expect(result).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/2\.0\.0-rc\.1 on .*, 1 test/) });
  expect(readdirSync(temporary)).toEqual([]);
  expect([existsSync(home.root), existsSync(join(home.userHome, "litter"))]).toEqual([false, false]);
});

test("every file is checked, whatever is wrong with those before it", async () => {
  const home = await homeWithFiles(
    tested(pkg("crash").release("1.0.0", { entries: { "bin/crash": script("oops; exit 3") } }), "crash"),
    pkg("empty"),
    pkg("foreign").release("1.0.0", { platforms: ["riscv64-netbsd"] }),
    tested(pkg("good", { depends: { plain: "1" } }).release("1.0.0"), "good", "plain"),
    tested(pkg("hang").release("1.0.0"), "sleep 600"),
    pkg("plain").release("1.0.0"),
    tested(pkg("sh").release("1.0.0", { entries: { "bin/other": "" } }), "sh -c true"),
    pkg("tampered").release("1.0.0").release("1.1.0", { sha256: WRONG_SHA256 }),
  );
  home.write("broken.yaml", "name: [");

  const { exitCode, stdout } = await home.clydetools("check", "--json", "--timeout=3", ".");

  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { status: "failed", error: { code: "invalid-file" } },
    { status: "failed", error: { message: "the test `crash` ended with exit code 3\noops" } },
    { status: "failed", error: { code: "no-release" } },
    { status: "skipped", error: null },
    { status: "passed", tests_run: 2 },
    { status: "failed", error: { message: expect.stringContaining("within 3 seconds") } },
    { status: "passed", tests_run: 0 },
    { status: "failed", error: { message: expect.stringContaining("installs no bin/sh") } },
    { status: "failed", version: "1.1.0", error: { code: "checksum" } },
  ]);
});

test("another platform's mapping is tried on its asset, and nothing runs", async () => {
  const tool = pkg("tool", { post_install: ["exit 1"] })
    .release("1.0.0", { platforms: ["x86-freebsd", "x86-windows"] })
    .rule({ files: { "bin/tool${exe_ext}": "" }, tests: ["false"] });
  const home = await homeWithFiles(tool);
  home.configure({ allow_post_install: ["tool"] });

  const { stdout } = await home.clydetools(
    "check",
    "-j",
    "--platform=x86-netbsd",
    "--platform=all",
    "tool.yaml",
  );

  expect(JSON.parse(stdout)).toMatchObject([
    { platform: "x86-netbsd", error: { message: expect.stringContaining("no asset for x86-netbsd") } },
    { platform: "x86-freebsd", status: "passed", tests_run: null },
    {
      platform: "x86-windows",
      error: { message: expect.stringContaining('"bin/tool.exe" matches nothing') },
    },
  ]);
});

test("an asset under the wrong platform is found without running it", async () => {
  const elf = Buffer.alloc(64);
  elf.write("\x7fELF\x02\x01", "latin1");
  elf.writeUInt16LE(22, 18);
  const platforms = ["s390x-linux", "riscv64-linux"];
  const home = await homeWithFiles(pkg("tool").release("1.0.0", { entries: { "bin/tool": elf }, platforms }));
  expect(JSON.parse((await home.clydetools("check", "-j", "-p", "all", "tool.yaml")).stdout)).toMatchObject([
    { status: "passed" },
    { error: { message: "bin/tool is an ELF program for s390x, which riscv64-linux cannot run" } },
  ]);
});
