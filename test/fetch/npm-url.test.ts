import { join } from "node:path";
import { expect, test } from "vitest";
import { locateNpmTarball } from "../../src/fetch/npm-url.js";
import { basicOf, expectFetch, failedFetch, headersSeen } from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { startTlsServer } from "../support/daemon.js";
import { hasCommand } from "../support/process.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";

/** A user with these files in their home, and none of this machine's npm configuration. */
async function userWith(files, env = {}) {
  const [userHome, cwd] = [scratchFolder(), scratchFolder()];
  for (const [path, text] of Object.entries(files)) writeFile(join(userHome, path), text);
  writeFile(join(cwd, ".npmrc"), "registry=https://project.example\n@scope:registry=https://project.example");
  const own = { PATH: join(userHome, "bin"), PREFIX: join(userHome, "prefix") };
  return testContext({ host: { userHome, cwd }, env: { ...own, ...env } });
}

const [RIGHT, WRONG] = ["registry=https://right.example/npm/", "registry=https://wrong.example"];

test.each([
  ["the user's npmrc before the global one", { ".npmrc": RIGHT, "prefix/etc/npmrc": WRONG }, {}],
  ["the global npmrc", { "prefix/etc/npmrc": RIGHT }, {}],
  ["a global npmrc that the user moved", { ".npmrc": "prefix=~/other", "other/etc/npmrc": RIGHT }, {}],
  ["a global npmrc that npm's own moved", { "bin/npm": "", npmrc: "globalconfig=~/etc", etc: RIGHT }, {}],
  ["another user npmrc", { ".npmrc": WRONG, other: RIGHT }, { NPM_CONFIG_USERCONFIG: "~/other" }],
  ["the environment in any case", { ".npmrc": WRONG }, { Npm_Config_Registry: "https://right.example/npm" }],
  [
    "the lower-case variable",
    {},
    { npm_config_registry: "https://right.example/npm", NPM_CONFIG_REGISTRY: "x" },
  ],
  ["the npmrc, if the variable is empty", { ".npmrc": RIGHT }, { npm_config_registry: "" }],
  ["its scope", { ".npmrc": `@scope:${RIGHT}` }, { npm_config_registry: "https://wrong.example" }],
  ["variables", { ".npmrc": "registry=https://${HOST}/npm${UNSET?}" }, { HOST: "right.example" }],
  ["an npmrc saved on Windows", { ".npmrc": Buffer.from(`\ufeff; note\r\n${RIGHT}\r\n`, "utf16le") }, {}],
])("the registry comes from %s", async (_, files, env) => {
  const { url } = locateNpmTarball(await userWith(files, env), "npm:@scope/tool@1.0.0");
  expect(url).toBe("https://right.example/npm/@scope/tool/-/tool-1.0.0.tgz");
});

test.each([
  ["KEY/npm/:_authToken=${TOKEN}\nKEY/:_authToken=shorter", "Bearer s3cret"],
  ["KEY/:_authToken=s3cret", "Bearer s3cret"],
  ["KEY/npm:_auth=bWU6cHc=", basicOf("me:pw")],
  ["KEY/npm/:username=me\nKEY/npm/:_password=cHc=", basicOf("me:pw")],
  ["KEY/npm/:_authToken=${UNSET}", undefined],
  ["KEY/other/:_authToken=s3cret\n//127.0.0.1/:_authToken=s3cret", undefined],
])("%j sends %s", async (lines, header) => {
  const server = await startServer();
  server.serve("/npm/tool/-/tool-1.0.0.tgz", "asset");
  const npmrc = `registry=${server.url}/npm\n${lines.replaceAll("KEY", server.url.slice("http:".length))}`;
  await expectFetch(await userWith({ ".npmrc": npmrc }, { TOKEN: "s3cret" }), "npm:tool@1.0.0", "asset");
  expect(headersSeen(server, "authorization")).toEqual([header]);
});

test("after a 404 the registry is asked where the tarball is, and its token stays with it", async () => {
  const [registry, storage] = [await startServer(), await startServer()];
  const tarball = storage.serve("/blob", "asset");
  registry.serve("/@scope%2ftool", JSON.stringify({ versions: { "1.0.0": { dist: { tarball } } } }));
  const npmrc = `registry=${registry.url}\n${registry.url.slice("http:".length)}/:_authToken=s3cret`;

  await expectFetch(await userWith({ ".npmrc": npmrc }), "npm:@scope/tool@1.0.0", "asset");

  expect(headersSeen(registry, "authorization")).toEqual(["Bearer s3cret", "Bearer s3cret"]);
  expect(headersSeen(storage, "authorization")).toEqual([undefined]);
});

test.each([
  undefined,
  "<html>",
  '{"versions":{}}',
  '{"versions":{"1.0.0":{"dist":{"tarball":"file:///a"}}}}',
])("with the packument %s, the package is named as missing", async (packument) => {
  const server = await startServer();
  server.serve("/tool", packument);
  const error = await failedFetch(
    await userWith({ ".npmrc": `registry=${server.url}` }),
    "npm:tool@1.0.0",
    "",
  );
  expect(error.message).toMatch(/^your npm registry lacks npm:tool@1.0.0: .* 404/);
});

test("npm's proxy is used", async () => {
  const [registry, proxy] = [await startServer(), await startServer()];
  proxy.serve(`${registry.url}/tool/-/tool-1.0.0.tgz`, "asset");
  const context = await userWith({ ".npmrc": `registry=${registry.url}\nproxy=${proxy.url}` });
  await expectFetch(context, "npm:tool@1.0.0", "asset");
});

test.skipIf(!hasCommand("openssl"))("npm's cafile is trusted, for npm URLs alone", async () => {
  const server = await startServer();
  const secure = await startTlsServer(server);
  server.serve("/tool/-/tool-1.0.0.tgz", "asset");
  const context = await userWith({ ".npmrc": `registry=${secure.url}\ncafile=${secure.certificate}` });

  await expectFetch(context, "npm:tool@1.0.0", "asset");

  expect((await failedFetch(context, `${secure.url}/other`, "")).hint).toContain("NODE_EXTRA_CA_CERTS");
});
