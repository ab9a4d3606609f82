import { join } from "node:path";
import { expect, test } from "vitest";
import { runScript } from "../../../src/authoring/script/run-script.js";
import { testContext } from "../../support/context.js";
import { scratchFolder, writeFile } from "../../support/scratch.js";
import { startServer } from "../../support/server.js";

async function run(source, { timeoutSeconds = 120, logs = [], ...options } = {}) {
  const onLog = (text) => logs.push(text);
  return runScript(await testContext(options), { file: "fetch.js", source, timeoutSeconds, onLog });
}

test("a script gives its last expression, logs, and makes requests one after another", async () => {
  const server = await startServer();
  server.serve("/index", '{"next": "/é"}');
  const logs = [];
  const source = `
    const { next } = JSON.parse(httpGet("${server.url}/index").text);
    console.log("next is", next, { n: 1 });
    ({ next, status: httpGet("${server.url}/missing").status });`;
  expect(await run(source, { logs })).toEqual({ next: "/é", status: 404 });
  expect(logs).toEqual(['next is /é {"n":1}']);
});

test("a script finds nothing of Node", async () => {
  const names = ["process", "require", "fetch", "std", "os", "WebAssembly"];
  const source = `${JSON.stringify(names)}.filter((name) => name in httpGet.constructor("return globalThis")())`;
  expect(await run(source)).toEqual([]);
});

test("httpGet reads no file", async () => {
  await expect(run('httpGet("file:///package.json")')).rejects.toThrow("takes an http or https URL");
});

test("httpGet sends none of the user's tokens", async () => {
  const server = await startServer();
  const settings = { auth: { [server.url]: { token_env: "TOKEN" } } };
  const NETRC = writeFile(join(scratchFolder(), "netrc"), "machine 127.0.0.1 login me password secret");
  const env = { TOKEN: "secret", GITHUB_TOKEN: "secret", CLYDE_GITHUB_API_URL: server.url, NETRC };
  await run(`httpGet("${server.url}/")`, { settings, env });
  expect(server.requests).toHaveLength(1);
  expect(server.requests[0].headers.authorization).toBeUndefined();
});

test.each([
  ["a loop", "for (;;) try { for (;;); } catch {}"],
  ["a regular expression", '/(a+)+$/.test("a".repeat(60) + "b")'],
])("%s that never ends meets the time limit", async (_, source) => {
  await expect(run(source, { timeoutSeconds: 0.5 })).rejects.toMatchObject({ code: "limit" });
});

test("a server that never answers meets the time limit", async () => {
  const url = (await startServer()).serve("/silent", () => {});
  await expect(run(`httpGet("${url}")`, { timeoutSeconds: 0.5 })).rejects.toMatchObject({ code: "limit" });
});

test.each([
  ["new ArrayBuffer(300 << 20)", "out of memory"],

  ["(function deeper() { deeper(); })()", "stack overflow"],
  ["\nnull.version", "TypeError at line 2"],
  ["let = = 1", "SyntaxError at line 1"],
  ['throw "no luck"', 'it threw "no luck"'],
])("%j fails with its reason", async (source, reason) => {
  await expect(run(source)).rejects.toThrow(reason);
});
