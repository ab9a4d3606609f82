import { createServer } from "node:net";
import { inspect } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { proxyFor } from "../../src/fetch/http/proxy.js";
import { answer, basicOf, expectFetch, failedFetch, freePort } from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { startServer } from "../support/server.js";

const hostFor = (env, url) => proxyFor(env, new URL(url))?.url.host;

test.each([
  [{ https_proxy: "http://lower:1", HTTPS_PROXY: "http://upper:1" }, "https://a.example", "lower:1"],
  [{ https_proxy: "", HTTPS_PROXY: "upper:1" }, "https://a.example", "upper:1"],
  [{ HTTP_PROXY: "http://upper:1", all_proxy: "socks5://all:1" }, "http://a.example", "upper:1"],
  [{ ALL_PROXY: "http://all:1" }, "https://a.example", "all:1"],
  [{ http_proxy: "http://lower:1" }, "https://a.example", undefined],
  [{ https_proxy: "http://lower:1", NO_PROXY: "a.example" }, "https://a.example", undefined],
])("with %j, %s goes through %s", (env, url, proxy) => {
  expect(hostFor(env, url)).toBe(proxy);
});

test.each([
  ["*", "http://a.example", true],
  ["b.example, A.example", "http://a.example", true],
  ["a.example", "http://x.a.example", true],
  [".a.example", "http://a.example", true],
  ["*.a.example", "http://x.a.example", true],
  ["a.example", "http://aa.example", false],
  ["a.example:80", "http://a.example", true],
  ["a.example:81", "http://a.example", false],
  ["192.0.2.0/24", "http://192.0.2.7", true],
  ["192.0.2.0/30,2.7,192.0.2.0/99", "http://192.0.2.7", false],
  ["::1", "http://[::1]:81", true],
  ["[::1]:81", "http://[::1]:81", true],
  [",", "http://a.example", false],
])("no_proxy=%s covers %s: %s", (no_proxy, url, covered) => {
  expect(hostFor({ http_proxy: "proxy:1", no_proxy }, url)).toBe(covered ? undefined : "proxy:1");
});

test.each(["socks5://me:s3cret@proxy:1", "http://me:s3cret/x@proxy:1", "http://me:1/s3cret@proxy:1"])(
  "%s is refused, and not shown",
  (https_proxy) => {
    const attempt = () => hostFor({ https_proxy }, "https://a.example");
    expect(attempt).toThrow(/^https_proxy is not the URL of an HTTP or HTTPS proxy$/);
  },
);

test("plain http goes to the proxy, with its login", async () => {
  const [origin, proxy] = [await startServer(), await startServer()];
  proxy.serve(`${origin.url}/a`, "asset");
  const context = await testContext({ env: { http_proxy: proxy.url.replace("//", "//me:p%40ss@") } });

  await expectFetch(context, `${origin.url}/a`, "asset");

  const { host } = new URL(origin.url);
  expect(proxy.requests[0].headers).toMatchObject({ host, "proxy-authorization": basicOf("me:p@ss") });
});

test("a proxy that refuses, or is down, is named without its login", async () => {
  const [origin, proxy] = [await startServer(), await startServer()];
  proxy.serve(`${origin.url}/a`, answer(407));
  for (const host of [new URL(proxy.url).host, `127.0.0.1:${await freePort()}`]) {
    const context = await testContext({ env: { http_proxy: `http://me:s3cret@${host}` } });
    const error = await failedFetch(context, `${origin.url}/a`, "asset");
    expect(error.message).toContain(`the proxy ${host}`);
    expect(inspect([error, context.events])).not.toContain("s3cret");
  }
});

test("a tunnel that is never set up times out, and is closed", async () => {
  const sockets = [];
  const proxy = createServer((socket) => sockets.push(socket.resume()));
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void proxy.close());
  const env = { https_proxy: `127.0.0.1:${proxy.address().port}` };
  const context = await testContext({ env, settings: { retries: 0, timeout_seconds: 0.3 } });

  const error = await failedFetch(context, `https://127.0.0.1:${await freePort()}/a`, "asset");

  expect(error.message).toContain("timed out");
  await vi.waitFor(() => expect(sockets.map(({ closed }) => closed)).toEqual([true]), { timeout: 30_000 });
});
