import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fetchText } from "../../src/fetch/http/http.js";
import { answer, inTurn, ranged, redirectTo } from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";

async function fetchFrom(route, settings = {}) {
  const server = await startServer();
  const response = await fetchText(await testContext({ settings }), server.serve("/a", route));
  return { ...response, requests: server.requests.length };
}

test.each([
  [403, { "x-ratelimit-remaining": "0" }, 1],
  [429, { "retry-after": "60" }, 1],
  [503, {}, 2],
])("a final %i is returned with its headers", async (status, headers, requests) => {
  const response = await fetchFrom(answer(status, headers, "why"), { retries: 1 });
  expect(response).toMatchObject({ status, headers, text: "why", requests });
});

test("a passing failure is tried again", async () => {
  const route = inTurn(answer(502), ranged(Buffer.from("text"), { cutAfter: 2 }), answer(200, {}, "text"));
  expect(await fetchFrom(route)).toMatchObject({ status: 200, text: "text" });
});

test.each([
  ["gzip", { "content-encoding": "gzip" }, gzipSync("é")],
  ["claimed to be gzip", { "content-encoding": "gzip" }, "é"],
  ["UTF-8 with a mark", {}, "\ufeffé"],
  ["UTF-16", {}, Buffer.from("\ufeffé", "utf16le")],
])("text that is %s is decoded", async (_, headers, body) => {
  expect((await fetchFrom(answer(200, headers, body))).text).toBe("é");
});

test("the body is bounded, before and after decoding", async () => {
  const huge = Buffer.alloc(65 * 1024 ** 2);
  await expect(fetchFrom(huge)).rejects.toMatchObject({ code: "limit" });
  const bomb = answer(200, { "content-encoding": "gzip" }, gzipSync(huge, { level: 1 }));
  await expect(fetchFrom(bomb)).rejects.toMatchObject({ code: "limit" });
});

test("a caller's own headers stay with the origin", async () => {
  const [server, other] = [await startServer(), await startServer()];
  const url = server.serve("/a", redirectTo(other.serve("/b", "text")));

  await fetchText(await testContext(), url, { "Private-Token": "s3cret", Accept: "text/plain" });

  expect(server.requests[0].headers).toMatchObject({ "private-token": "s3cret" });
  expect(other.requests[0].headers).toMatchObject({ accept: "text/plain" });
  expect(other.requests[0].headers).not.toHaveProperty("private-token");
});

test("a local file is read only where a mirror leads to it", async () => {
  const [server, folder] = [await startServer(), scratchFolder()];
  const file = pathToFileURL(writeFile(join(folder, "a"), "text")).href;
  const context = await testContext({ settings: { mirrors: { [server.url]: pathToFileURL(folder).href } } });
  await expect(fetchText(context, file)).rejects.toMatchObject({ code: "unsupported" });
  expect(await fetchText(context, `${server.url}/a`)).toMatchObject({ status: 200, text: "text" });
  expect(await fetchText(context, `${server.url}/b`)).toMatchObject({ status: 404 });
});

test("offline, nothing is asked", async () => {
  await expect(fetchFrom("text", { offline: true })).rejects.toMatchObject({ code: "offline" });
});
