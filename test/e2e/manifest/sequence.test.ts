import { rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sync } from "../../../src/operations/manifest/sync.js";
import { readDatabase } from "../../../src/prefix/database.js";
import { isProgramFile } from "../../../src/prefix/own-files.js";
import { testContext } from "../../support/context.js";
import { pkg, script } from "../../support/package-builder.js";
import { scratchFolder, writeFile } from "../../support/scratch.js";
import { startServer } from "../../support/server.js";
import { snapshotOf } from "../../support/snapshot.js";

// Between versions a path turns from a file into a folder, and two packages share a folder or fight over a path.
const PACKAGES = [
  pkg("lib")
    .release("1.0.0", { entries: { "opt/lib": "file" } })
    .release("2.0.0", { entries: { "opt/lib/inner": "deeper" } }),
  pkg("old", { depends: { lib: "1" } })
    .release("1.0.0")
    .release("2.0.0"),
  pkg("app", { depends: { lib: "*" } })
    .release("1.0.0")
    .release("2.0.0", { entries: { "bin/same": script("app"), "opt/app": "x" } }),
  pkg("rival")
    .release("1.0.0", { entries: { "bin/same": script("rival") } })
    .release("2.0.0"),
  pkg("kit", { depends: { app: "*" } }),
];

const entries = fc.dictionary(
  fc.constantFrom(...PACKAGES.map(({ name }) => name)),
  fc.constantFrom("*", "*", "1", "2"),
  { maxKeys: 3 },
);
const step = fc.record({
  packages: entries,
  extra: entries,
  withGroup: fc.boolean(),
  keepsLock: fc.boolean(),
});

test("any sequence of manifests ends as the last one does in a fresh home", async () => {
  const [server, store] = [await startServer(), scratchFolder()];
  for (const builder of PACKAGES) writeFile(`${store}/${builder.name}.yaml`, builder.toYaml(server));
  const stateOf = ({ home }) => ({
    files: Object.entries(snapshotOf(home.prefix)).filter(([path]) => !isProgramFile(path)),
    packages: [...readDatabase(home).packages.values()].map(({ name, version }) => ({ name, version })),
    claims: readDatabase(home).claims,
  });
  let compared = 0;

  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 5 }), async (steps) => {
    const [used, fresh, project] = [await testContext(), await testContext(), scratchFolder()];
    const file = writeFile(`${project}/clyde.config.json`, "{}");
    await sync(used, { file });
    let options = null;
    for (const { packages, extra, withGroup, keepsLock } of steps) {
      writeFile(file, JSON.stringify({ stores: { main: store }, packages, groups: { extra } }));
      if (!keepsLock) rmSync(`${project}/clyde.lock`, { force: true });
      const before = stateOf(used);
      options = { file, groups: withGroup ? ["extra"] : [] };
      const { failures } = await sync(used, options).catch((error) => ({ failures: [{ error }] }));
      if (failures.length === 0) continue;
      expect(["dependency", "conflict"]).toContain(failures[0].error.code);
      expect(stateOf(used)).toEqual(before);
      options = null;
    }
    if (!options) return;
    // With no lock to keep, the fresh home must also arrive at the same versions by itself.
    if (!steps.at(-1).keepsLock) rmSync(`${project}/clyde.lock`);
    await sync(fresh, { ...options, locked: steps.at(-1).keepsLock });
    expect(stateOf(used)).toEqual(stateOf(fresh));
    compared++;
  });
  await fc.assert(property, { seed: 11, numRuns: 30 });

  expect(compared).toBeGreaterThan(15);
});
