import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

const soon = (check) => vi.waitFor(check, { timeout: 60_000 });

/** Starts an install that holds the mutex until `finish` is called. */
async function stalledInstall() {
  const home = await homeWith(pkg("slow").release("1.0.0"), pkg("quick").release("1.0.0"));
  const body = home.server.routes.get("/slow-1.0.0.tar.gz");
  const requested = new Promise((resolve) =>
    home.server.serve("/slow-1.0.0.tar.gz", (_, response) => resolve(response)),
  );
  const install = home.start(["install", "slow"]);
  const response = await requested;
  return { home, install, finish: () => response.end(body) };
}

test("a second writer waits and says so, while a reader does not", async () => {
  const { home, install, finish } = await stalledInstall();
  const second = home.start(["install", "quick"]);
  await soon(() =>
    expect(second.output.stderr).toContain(`Waiting for another clyde (process ${install.child.pid})`),
  );

  expect(await home.installed()).toEqual({});
  finish();

  expect([(await install.result).exitCode, (await second.result).exitCode]).toEqual([0, 0]);
  expect(await home.installed()).toEqual({ quick: "1.0.0", slow: "1.0.0" });
});

test("a dead process's lock is taken over without waiting", async () => {
  const { home, install } = await stalledInstall();
  install.child.kill("SIGKILL");
  await install.result;

  expect((await home.ok("install", "quick")).stderr).not.toContain("Waiting");
});

test("Ctrl-C exits 130 and leaves nothing behind", async () => {
  const { home, install } = await stalledInstall();
  install.child.kill("SIGINT");

  expect(await install.result).toMatchObject({
    exitCode: 130,
    stderr: expect.stringContaining("interrupted"),
  });
  expect(["work", "lock"].filter((name) => existsSync(join(home.root, name)))).toEqual([]);
  expect(home.snapshot()).toEqual({});
});

test("simultaneous commands all succeed, even when there is no home yet", async () => {
  const home = await emptyHome();
  const names = ["a", "b", "c", "d", "e", "f"];
  const files = names.map((name) =>
    home.write(`${name}.yaml`, pkg(name).release("1.0.0").toYaml(home.server)),
  );

  await Promise.all(files.flatMap((file) => [home.ok("install", file), home.ok("list")]));

  expect(Object.keys(await home.installed())).toEqual(names);
  await home.ok("verify");
});

test.skipIf(process.platform !== "linux")("a running binary can be upgraded", async () => {
  const shell = { "bin/tool": readFileSync("/bin/sh") };
  const home = await homeWith(pkg("tool").release("1.0.0", { entries: shell }).release("2.0.0"));
  await home.ok("install", "tool@1");
  const running = spawn(join(home.prefix, "bin/tool"), [], { argv0: "sh" });
  onTestFinished(() => void running.kill());
  await once(running, "spawn");

  await home.ok("install", "tool@2");

  expect(await home.run("tool")).toBe("2.0.0");
  running.stdin.end("exit 7\n");
  expect(await once(running, "exit")).toEqual([7, null]);
});
