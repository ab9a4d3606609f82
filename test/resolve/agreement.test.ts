import { mkdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { install } from "../../src/operations/install/install.js";
import { add } from "../../src/operations/manifest/add.js";
import { parseRequest } from "../../src/package/request.js";
import { satisfies } from "../../src/package/version/requirement.js";
import { EMPTY_DATABASE, readDatabase, writeDatabase } from "../../src/prefix/database.js";
import { writeStoreList } from "../../src/sources/store/store-list.js";
import { testContext } from "../support/context.js";
import { pkg } from "../support/package-builder.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";

const NAMES = ["c", "a", "d", "b"];
const requirement = fc.constantFrom("*", "*", "*", "^1", "^2", ">=1.5", "<2", "=1.0.0");
const requests = (minLength) =>
  fc.uniqueArray(fc.tuple(fc.constantFrom(...NAMES), requirement), {
    minLength,
    maxLength: 3,
    selector: ([name]) => name,
  });
const definition = fc.record({
  versions: fc.subarray(["1.0.0", "1.5.0", "2.0.0"], { minLength: 2 }),
  depends: requests(0),
});
const world = fc.record({
  store: fc.tuple(...NAMES.map(() => definition)),
  byHand: requests(0),
  listed: requests(0),
  asked: requests(1),
});
const parsed = (pairs) =>
  pairs.map(([name, wanted]) => parseRequest(wanted === "*" ? name : `${name}@${wanted}`));
const versionsIn = ({ home }) =>
  Object.fromEntries([...readDatabase(home).packages].map(([name, { version }]) => [name, version]));
const succeeds = (outcome) =>
  outcome.then(
    ({ failures }) => failures.length === 0,
    (error) => {
      expect(["dependency", "no-release"], error.stack).toContain(error.code);
      return false;
    },
  );

async function homeOn(folder, { byHand, listed }) {
  const context = await testContext();
  mkdirSync(context.home.prefix, { recursive: true });
  writeDatabase(context.home, EMPTY_DATABASE);
  writeStoreList(context, [{ name: "main", kind: "folder", url: folder }]);
  await install(context, parsed(byHand));
  await succeeds(add(context, parsed(listed), { file: "other/clyde.config.yaml" }));
  context.events.length = 0;
  return context;
}

function expectClaimsToHold({ home, events }) {
  const { packages, claims } = readDatabase(home);
  const warnings = events
    .filter(({ type }) => type === "warning")
    .map(({ message }) => message)
    .join("\n");
  const unwarned = claims.filter(
    ({ claimant, name }) => !warnings.includes(`${claimant.file} lists ${name}`),
  );
  const needs = [...packages.values()].flatMap(({ depends }) => Object.entries(depends));
  for (const [name, wanted] of [...unwarned.map((claim) => [claim.name, claim.requirement]), ...needs])
    expect(satisfies(packages.get(name).version, wanted), `${name} ${wanted}`).toBe(true);
  return unwarned.length < claims.length;
}

test("install and add agree, in any order, and every claim holds unless a warning names it", async () => {
  const server = await startServer();
  const seen = { agreed: 0, refused: 0, overruled: 0 };
  const property = fc.asyncProperty(world, async ({ store, asked, ...before }) => {
    const folder = scratchFolder();
    store.forEach(({ versions, depends }, index) => {
      const later = depends.filter(([name]) => NAMES.indexOf(name) > index);
      const builder = pkg(NAMES[index], { depends: Object.fromEntries(later) });
      for (const version of versions) builder.release(version);
      writeFile(`${folder}/${NAMES[index]}.yaml`, builder.toYaml(server));
    });
    const [forwards, backwards, adding] = await Promise.all([0, 1, 2].map(() => homeOn(folder, before)));

    const installed = await succeeds(install(forwards, parsed(asked)));
    await install(backwards, parsed(asked).reverse());
    const added = await succeeds(add(adding, parsed(asked), { file: "clyde.config.yaml" }));

    expect(versionsIn(backwards)).toEqual(versionsIn(forwards));
    const overruled = expectClaimsToHold(forwards);
    expectClaimsToHold(adding);
    seen.overruled += Number(overruled);
    // `install NAME@REQ` takes the place of the user's earlier claim, where `add` stands beside it.
    if (
      overruled ||
      asked.some(([name, wanted]) => wanted !== "*" && before.byHand.some(([other]) => other === name))
    )
      return;
    expect(added).toBe(installed);
    if (added) expect(versionsIn(adding)).toEqual(versionsIn(forwards));
    seen[added ? "agreed" : "refused"]++;
  });
  await fc.assert(property, { seed: 10, numRuns: Number(process.env.CLYDE_TEST_RUNS ?? 60) });

  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
}, 600_000);
