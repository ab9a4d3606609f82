import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { MANIFEST_NAMES } from "../../../src/manifest/candidates.js";
import { pkg } from "../../support/package-builder.js";
import { hasCommand } from "../../support/process.js";
import { projectWith } from "../../support/project.js";

test("each name is found from a folder below, in order, and the user's config comes last", async () => {
  const home = await projectWith(pkg("a").release("1.0.0"));
  const manifest = { stores: { main: home.store.folder }, packages: ["a"] };
  const config = home.configure({ ...manifest, retries: 1 });
  for (const name of MANIFEST_NAMES)
    home.write(
      `project/${name}`,
      JSON.stringify(name === "package.json" ? { clyde: manifest } : manifest, null, "\t"),
    );
  home.write("project/sub/package.json", '{"dependencies": {"clyde": "1"}}');
  const cwd = home.path("project/sub");

  for (const file of MANIFEST_NAMES.map((name) => home.path(`project/${name}`))) {
    expect((await home.json("sync", { cwd })).manifest).toBe(file);
    rmSync(file);
  }
  expect(await home.json("sync", { cwd })).toMatchObject({
    manifest: config,
    lock: { file: config.replace("config.yaml", "clyde.lock") },
  });
});

test("an empty manifest is not passed over for the one above", async () => {
  const home = await projectWith(pkg("a").release("1.0.0"));
  home.declare("packages: [a]");
  const file = home.write("project/.clyderc", "");
  expect(await home.fails("sync", { cwd: home.path("project") })).toContain(`${file} is empty`);
  home.write("project/.clyderc", "packages: {}");

  expect(await home.json("sync", { cwd: home.path("project") })).toMatchObject({
    manifest: file,
    changes: [],
  });
});

test("nothing in the working folder runs, or breaks the search", async () => {
  const home = await projectWith(pkg("a").release("1.0.0"));
  home.declare("packages: [a]");
  const code = `require("fs").writeFileSync(${JSON.stringify(home.path("ran"))}, "")`;
  for (const name of [
    ".config/config.js",
    ".config/config.cjs",
    "clyde.config.js",
    "clyde.config.cjs",
    ".clyderc.js",
  ])
    home.write(`project/${name}`, code);
  home.write("project/package.json", "{ not json");
  mkdirSync(home.path("project/.clyderc"));
  symlinkSync(".clyderc.yml", home.path("project/.clyderc.yml"));
  if (hasCommand("mkfifo")) execFileSync("mkfifo", [home.path("project/clyde.config.yaml")]);
  const cwd = home.path("project");

  expect(await home.json("sync", { cwd })).toMatchObject({ manifest: home.path("clyde.config.yaml") });
  home.write("project/.clyderc.json", '{"$import": "./clyde.config.cjs"}');
  expect(await home.fails("sync", { cwd })).toContain("$import: unknown key");
  await home.ok("list", { cwd });
  expect(existsSync(home.path("ran"))).toBe(false);
});

test("config prints each value with its source, and no credential", async () => {
  const home = await projectWith();
  const config = home.configure({
    retries: 1,
    mirrors: { "https://a.example/": "https://me:secret@b.example/" },
  });
  const manifest = home.declare("home: .clyde");

  const values = await home.json("config", "--set", "history_limit=3", { env: { CLYDE_COOLDOWN_DAYS: "2" } });

  expect(values).toMatchObject({
    manifest: { value: manifest },
    home: { value: home.path(".clyde"), source: manifest },
    retries: { value: 1, source: config },
    cooldown_days: { value: 2, source: "CLYDE_COOLDOWN_DAYS" },
    history_limit: { value: 3, source: "flag" },
    offline: { value: false, source: "default" },
    mirrors: { value: { "https://a.example/": "https://b.example/" } },
  });
  home.declare("cooldown_days: 0");
  const { stdout, stderr } = await home.ok("config");
  expect(stdout).toMatch(/^cooldown_days +7 +default$/m);
  expect(stderr).toContain("is a setting");
});

test("install --from-list reads a file in any usual encoding, or standard input", async () => {
  const home = await projectWith(
    pkg("a").release("1.0.0").release("2.0.0"),
    pkg("b").release("1.0.0"),
    pkg("c").release("1.0.0"),
  );
  await home.ok("setup", "--url", home.store.folder);
  home.write("list.txt", Buffer.from("\ufeff# tools\r\na@1  # pinned\r\n\r\n b ", "utf16le"));

  await home.ok("install", "--from-list", "list.txt");
  await home.ok("install", "--from-list", "-", { input: "c\n" });

  expect(await home.installed()).toEqual({ a: "1.0.0", b: "1.0.0", c: "1.0.0" });
  expect(await home.fails("install", "--from-list", "-", { input: "a\nb c\n" })).toContain(
    "standard input:2:",
  );
});
