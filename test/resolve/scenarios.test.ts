import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseAllDocuments, stringify } from "yaml";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { GitStore } from "../support/git-store.js";
import { pkg } from "../support/package-builder.js";
import { PROJECT_ROOT } from "../support/scratch.js";

const FOLDER = join(PROJECT_ROOT, "fixtures", "scenarios");
const CHOICE = /\{([\w,]+)\}/;

function buildersOf(packages = {}, prefix = "") {
  return Object.entries(packages).map(([name, written]) => {
    const { versions, ...fields } = Array.isArray(written) ? { versions: written } : written;
    const builder = pkg(name, fields);
    for (const version of versions)
      builder.release(version, { fileName: `${prefix}${name}-${version}.tar.gz` });
    return builder;
  });
}

async function prepare(home, step) {
  if (step.second && !home.second) {
    home.second = new GitStore(home.server).commit();
    await home.ok("store", "add", "second", home.second.folder);
  }
  if (step.second) home.second.publish(...buildersOf(step.second, "second-"));
  if (step.store || step.second) await home.publish(...buildersOf(step.store));
  for (const builder of buildersOf(step.files, "file-"))
    home.write(`${builder.name}.yaml`, builder.toYaml(home.server));
  for (const [name, versions] of Object.entries(step.forge ?? {}))
    for (const version of versions)
      home.forge.release(`acme/${name}`, `v${version}`, toolAssets(version, { name }));
  if (step.manifest)
    home.write(join(step.in ?? "", "clyde.config.yaml"), stringify({ packages: step.manifest }));
  if (step.delete) rmSync(join(home.userHome, step.delete), { recursive: true });
}

async function play(home, step, variant) {
  await prepare(home, step);
  if (!step.run) return;
  const cwd = join(home.userHome, step.in ?? "");
  const args = [...step.run.replace(CHOICE, variant).split(" "), { cwd }];
  const output = step.fails
    ? await home.fails(...args)
    : await home.ok(...args).then(({ stdout, stderr }) => stdout + stderr);
  for (const text of step.fails ?? step.says ?? [])
    expect(output.replaceAll("\\", "/"), step.run).toContain(text);
  if (step.installed) expect(await home.installed(), step.run).toEqual(step.installed);
  for (const [name, source] of Object.entries(step.from ?? {}))
    expect((await home.ok("list", name)).stdout).toContain(source);
  for (const [name, version] of Object.entries(step.locked ?? {})) {
    const { packages } = JSON.parse(readFileSync(join(cwd, "clyde.lock"), "utf8"));
    expect(packages[name].releases[0].version, step.run).toBe(version);
  }
}

describe.each(readdirSync(FOLDER).filter((name) => name.endsWith(".yaml")))("%s", (file) => {
  for (const document of parseAllDocuments(readFileSync(join(FOLDER, file), "utf8"))) {
    const { name, store, steps } = document.toJS();
    const variants = steps.map(({ run = "" }) => CHOICE.exec(run)?.[1].split(",")).find(Boolean) ?? [""];
    for (const variant of variants) {
      test(variant ? `${name} (${variant})` : name, async () => {
        const home = await homeWithForge();
        home.store = new GitStore(home.server).publish(...buildersOf(store));
        await home.ok("setup", "--url", home.store.folder);
        for (const step of steps) await play(home, step, variant);
      });
    }
  }
});
