import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { PROJECT_ROOT, scratchFolder } from "./scratch.js";

/** Options for `home.clyde` that make it fail at a step. See inject-fault.cjs. */
export function fault(kind, step) {
  const preload = JSON.stringify(join(PROJECT_ROOT, "test", "support", "inject-fault.cjs"));
  return { env: { NODE_OPTIONS: `--require ${preload}`, TEST_FAULT: `${kind}:${step}` } };
}

/** Options for `home.clyde` that put the home on an unusual disk. See odd-disk.cjs. */
export function oddDisk(kind) {
  const preload = JSON.stringify(join(PROJECT_ROOT, "test", "support", "odd-disk.cjs"));
  return { env: { NODE_OPTIONS: `--require ${preload}`, TEST_DISK: kind } };
}

/** Gives a function that puts the home back as it is now. */
export function checkpoint(home) {
  const copy = join(scratchFolder(), "home");
  const options = { recursive: true, verbatimSymlinks: true, preserveTimestamps: true };
  // Large, and not what these tests are about.
  for (const folder of ["program", "store/.git/hooks"])
    rmSync(join(home.root, folder), { recursive: true, force: true });
  cpSync(home.root, copy, options);
  return () => {
    rmSync(home.root, { recursive: true });
    cpSync(copy, home.root, options);
  };
}

/** The database and the prefix, as the next command finds them. */
export async function stateOf(home) {
  const installed = await home.installed();
  expect(existsSync(join(home.root, "work"))).toBe(false);
  return { installed, prefix: home.snapshot() };
}

/** Strikes a command at each of its steps in turn, and expects the old state or the new one every time. */
export async function sweep(home, kind, args) {
  const reset = checkpoint(home);
  const before = await stateOf(home);
  await home.ok(...args);
  const after = await stateOf(home);
  expect(after).not.toEqual(before);
  const endings = new Set();
  for (let step = 1; ; step++) {
    reset();
    const { exitCode, stderr } = await home.clyde(...args, fault(kind, step));
    if (!stderr.includes("[fault at")) break;
    const state = await stateOf(home);
    const ending = JSON.stringify(state) === JSON.stringify(after) ? "new" : "old";
    expect(state, `step ${step}: ${stderr}`).toEqual(ending === "new" ? after : before);
    if (exitCode === 0) expect(ending, `step ${step}: ${stderr}`).toBe("new");
    if (exitCode === 1) expect(stderr, `step ${step}`).toMatch(/^hint: (?!this is a bug)/m);
    endings.add(ending);
  }
  expect([...endings].sort()).toEqual(["new", "old"]);
}
