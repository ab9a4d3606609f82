import { join } from "node:path";
import { expect, test } from "vitest";
import { loginFor } from "../../src/fetch/auth/credentials.js";
import { testContext } from "../support/context.js";
import { scratchFolder, writeFile } from "../support/scratch.js";

// Nothing here makes a request.

const SERVER = "https://git.example.com";

async function tokensOf(env, origins) {
  const context = await testContext({ env: { PATH: scratchFolder(), ...env } });
  return origins.map((origin) => loginFor(context, new URL(origin))?.authorization.replace("Bearer ", ""));
}

test.each([
  [undefined, "GITHUB_TOKEN GH_TOKEN", "GH_TOKEN", undefined],
  [undefined, "GH_TOKEN CLYDE_GITHUB_TOKEN", "CLYDE_GITHUB_TOKEN", undefined],
  [undefined, "GH_ENTERPRISE_TOKEN", undefined, undefined],
  [SERVER, "GITHUB_TOKEN", undefined, "GITHUB_TOKEN"],
  [SERVER, "GH_TOKEN", "GH_TOKEN", undefined],
  [SERVER, "GITHUB_TOKEN GITHUB_ENTERPRISE_TOKEN GH_ENTERPRISE_TOKEN", "GITHUB_TOKEN", "GH_ENTERPRISE_TOKEN"],
  [SERVER, "GITHUB_TOKEN CLYDE_GITHUB_TOKEN", "GITHUB_TOKEN", "CLYDE_GITHUB_TOKEN"],
  [SERVER, "CLYDE_GITHUB_TOKEN", undefined, "CLYDE_GITHUB_TOKEN"],
  ["https://api.acme.ghe.com", "GH_ENTERPRISE_TOKEN GH_TOKEN", undefined, "GH_TOKEN"],
])(
  "with the API at %s and %s, github.com gets %s and the other server %s",
  async (api, names, cloud, other) => {
    const env = Object.fromEntries(names.split(" ").map((name) => [name, name]));
    const origins = ["https://github.com", "https://api.github.com", api ?? SERVER];
    expect(await tokensOf({ ...env, CLYDE_GITHUB_API_URL: api }, origins)).toEqual([cloud, cloud, other]);
  },
);

test.each([
  ["GITLAB", "https://gitlab.com"],
  ["CODEBERG", "https://codeberg.org"],
])("the token of one's own %s server does not go to %s", async (name, site) => {
  const env = { [`CLYDE_${name}_API_URL`]: SERVER, [`CLYDE_${name}_TOKEN`]: "own" };
  expect(await tokensOf(env, [SERVER, site])).toEqual(["own", undefined]);
});

test.skipIf(process.platform === "win32")("gh is asked last, for the API's host alone", async () => {
  const PATH = scratchFolder();
  const standIn = (line) => writeFile(join(PATH, "gh"), `#!/bin/sh\n${line}\n`, 0o755);
  const origins = ["https://api.github.com", SERVER, "https://gitlab.com"];
  standIn('echo "$1,$2,$3,$4,$GITHUB_TOKEN"');

  expect(await tokensOf({ PATH, CLYDE_GITHUB_API_URL: SERVER, GITHUB_TOKEN: "set" }, origins)).toEqual([
    "auth,token,--hostname,github.com,",
    "set",
    undefined,
  ]);
  expect(await tokensOf({ PATH, CLYDE_GITHUB_API_URL: SERVER }, [SERVER])).toEqual([
    "auth,token,--hostname,git.example.com,",
  ]);
  for (const line of ["echo stale; exit 1", "echo not logged in"]) {
    standIn(line);
    expect(await tokensOf({ PATH }, origins)).toEqual([undefined, undefined, undefined]);
  }
});
