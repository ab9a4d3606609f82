// The main job with ARM's Node, under qemu on other CPUs. Each start costs seconds there, so keep this short.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nodeExecutable } from "../../.build/node-runtime.mjs";
import { noise, shell, zipOf } from "../support/archives.js";
import { emptyHome, homeWith } from "../support/home.js";
import { mirrorFromNpm } from "../support/npm-mirror.js";
import { pkg } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { PROJECT_ROOT } from "../support/scratch.js";
import { sha256, tarOf } from "../support/tarball.js";

const EMULATOR = process.arch === "arm64" ? [] : ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"];

/** Runs an ARM program, expects it to succeed, and gives what it prints. */
async function onArm(home, ...command) {
  const [program, ...args] = [...EMULATOR, ...command];
  const { exitCode, stdout, stderr } = await runProcess(program, args, { env: home.env, cwd: home.userHome });
  expect(exitCode, `${command.join(" ")}\n${stderr}`).toBe(0);
  expect(stderr).not.toContain("warning");
  return stdout.trim();
}

test("ARM's Node syncs a lock that was made elsewhere, in every format, with its own decoders", async () => {
  const content = Buffer.concat([noise(200_000), Buffer.alloc(200_000, "text")]);
  const packedBy = (command) => shell(command, { input: tarOf({ [`lib/${command}`]: content }) });
  const bodies = {
    ...Object.fromEntries(["gzip", "xz", "zstd", "bzip2"].map((command) => [command, packedBy(command)])),
    zip: zipOf([{ name: "lib/zip", content }]),
  };
  const names = Object.keys(bodies);
  const home = await homeWith(
    ...names.map((name) => pkg(name).release("1.0.0", { body: bodies[name], platforms: ["aarch64-linux"] })),
  );
  const manifest = home.write("clyde.config.yaml", `packages: [${names}]`);
  await home.ok("lock", "--file", manifest);
  const clyde = [
    nodeExecutable("aarch64-linux", process.versions.node),
    join(PROJECT_ROOT, "dist/clyde.cjs"),
  ];

  await onArm(home, ...clyde, "sync", "--locked", "--file", manifest, "--set", "system_decoders=false");

  for (const name of names)
    expect(sha256(readFileSync(join(home.prefix, "lib", name))), name).toBe(sha256(content));
});

test("the ARM executable installs, upgrades, rolls back and uninstalls the real esbuild", async () => {
  execFileSync(process.execPath, [join(PROJECT_ROOT, ".build/standalone.mjs"), "aarch64-linux"], {
    stdio: "pipe",
  });
  const home = await emptyHome();
  const clyde = (...args) => onArm(home, join(PROJECT_ROOT, "dist/standalone/aarch64-linux/clyde"), ...args);
  const version = () => onArm(home, join(home.prefix, "bin/esbuild"), "--version");
  for (const release of ["0.28.1", "0.28.2"]) mirrorFromNpm(home, "@esbuild/linux-arm64", release);

  await clyde("install", "esbuild@=0.28.1");
  expect(await version()).toBe("0.28.1");
  await clyde("install", "esbuild@=0.28.2");
  expect(await version()).toBe("0.28.2");
  await clyde("rollback");
  expect(await version()).toBe("0.28.1");
  await clyde("verify");
  await clyde("uninstall", "esbuild");
  expect(home.snapshot()).toEqual({});
});
