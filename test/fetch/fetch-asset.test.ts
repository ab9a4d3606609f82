import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { cachePath } from "../../src/fetch/cache.js";
import { fetchAndHash } from "../../src/fetch/fetch-asset.js";
import {
  answer,
  expectFetch,
  failedFetch,
  freePort,
  headersSeen,
  inTurn,
  noise,
  ranged,
  redirectTo,
} from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { scratchFolder, writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";
import { sha256 } from "../support/tarball.js";

const BODY = noise(100_000);

async function setUp(options) {
  return { context: await testContext(options), server: await startServer() };
}

describe("the cache", () => {
  test("an asset is downloaded once, and leaves nothing else behind", async () => {
    const { context, server } = await setUp();
    const url = server.serve("/a", BODY);

    await expectFetch(context, url, BODY);
    await expectFetch(context, url, BODY);

    expect(server.requests).toHaveLength(1);
    expect(readdirSync(context.home.cache)).toEqual([sha256(BODY)]);
    expect(context.events).toContainEqual({
      type: "download-progress",
      label: "tool",
      received: 1e5,
      total: 1e5,
    });
    expect(context.events).toContainEqual({
      type: "download-end",
      label: "tool",
      received: 1e5,
      succeeded: true,
    });
  });

  test.each([
    ["cut short", (path) => writeFileSync(path, BODY.subarray(0, 10))],
    ["a folder", (path) => mkdirSync(path)],
  ])("an entry that is %s is fetched again", async (_, damage) => {
    const { context, server } = await setUp();
    mkdirSync(context.home.cache, { recursive: true });
    damage(cachePath(context, sha256(BODY)));
    await expectFetch(context, server.serve("/a", BODY), BODY);
  });

  test("a sha256 cannot name a path outside it", async () => {
    const context = await testContext();
    expect(() => cachePath(context, "../inst")).toThrow("not a sha256");
  });

  test("an empty asset is an asset", async () => {
    const { context, server } = await setUp();
    await expectFetch(context, server.serve("/a", ""), Buffer.alloc(0));
  });

  test("two downloads of one asset at once both succeed", async () => {
    const { context, server } = await setUp();
    const url = server.serve("/a", BODY);
    await Promise.all([expectFetch(context, url, BODY), expectFetch(context, url, BODY)]);
    expect(readdirSync(context.home.cache)).toEqual([sha256(BODY)]);
  });

  test("a download removes the leftovers that no run will resume", async () => {
    const { context, server } = await setUp();
    const leave = (name) => writeFile(join(context.home.cache, name), "x");
    const [recent, old] = [`${"a".repeat(64)}.part`, `${"b".repeat(64)}.part`];
    for (const name of [recent, "unhashed.part", `${"a".repeat(64)}-2.part`]) leave(name);
    utimesSync(leave(old), 0, 0);

    await expectFetch(context, server.serve("/a", BODY), BODY);

    expect(readdirSync(context.home.cache).sort()).toEqual([recent, sha256(BODY)].sort());
  });

  test("offline, only the cache and files serve", async () => {
    const { context, server } = await setUp({ settings: { offline: true } });
    const url = server.serve("/a", BODY);
    expect(await failedFetch(context, url, BODY)).toMatchObject({ code: "offline" });
    await expectFetch(context, pathToFileURL(writeFile(join(scratchFolder(), "a b#1"), BODY)).href, BODY);
    await expectFetch(context, url, BODY);
    expect(server.requests).toEqual([]);
  });
});

describe("bad input", () => {
  test("a wrong checksum shows both hashes, and nothing is kept", async () => {
    const { context, server } = await setUp();
    const error = await failedFetch(context, server.serve("/a", "other"), BODY);
    expect(error.code).toBe("checksum");
    expect(error.message).toContain(`expected ${sha256(BODY)}\n  received ${sha256("other")}`);
    expect(server.requests).toHaveLength(1);
    expect(readdirSync(context.home.cache)).toEqual([]);
  });

  test("a 404 is not tried again", async () => {
    const { context, server } = await setUp();
    const error = await failedFetch(context, `${server.url}/a`, BODY);
    expect(error).toMatchObject({ code: "network", message: `${server.url}/a answered 404 Not Found` });
    expect(server.requests).toHaveLength(1);
  });

  test("a web page is named as such, with or without a known hash", async () => {
    const { context, server } = await setUp();
    const url = server.serve("/a", "\ufeff\n<!-- portal -->\n<!DOCTYPE html><title>Sign in</title>");
    expect((await failedFetch(context, url, BODY)).message).toContain("is a web page");
    await expect(fetchAndHash(context, url, "tool")).rejects.toThrow("is a web page");
  });

  test.each([
    ["ftp://127.0.0.1/a", "its scheme is not one of http, https, file, npm"],
    ["example.com/a.tar.gz", "is not a URL"],
    ["http://", "is not a URL"],
    ["npm:tool", "is not an npm URL"],
    ["npm:tool@latest", "is not an npm URL"],
    ["npm:../tool@1.0.0", "is not an npm URL"],
  ])("%s %s", async (url, message) => {
    expect((await failedFetch(await testContext(), url, BODY)).message).toContain(message);
  });

  test("a missing file, or a folder, is named", async () => {
    const [context, folder] = [await testContext(), scratchFolder()];
    const messageFor = async (path) => (await failedFetch(context, pathToFileURL(path).href, BODY)).message;
    expect(await messageFor(join(folder, "a"))).toBe(`there is no file ${join(folder, "a")}`);
    expect(await messageFor(folder)).toBe(`${folder} is not a file`);
  });

  test.skipIf(!existsSync("/dev/full"))("a full disk is named, and not tried again", async () => {
    const { context, server } = await setUp();
    await expectFetch(context, server.serve("/b", "b"), "b");
    symlinkSync("/dev/full", `${cachePath(context, sha256(BODY))}.part`);

    const error = await failedFetch(context, server.serve("/a", BODY), BODY);

    expect(error.message).toMatch(/^cannot save .*: ENOSPC: no space left/);
    expect(error.hint).toContain("free some disk space");
    expect(server.requests).toHaveLength(2);
  });

  test("a refused connection is named", async () => {
    const error = await failedFetch(await testContext(), `http://127.0.0.1:${await freePort()}/a`, BODY);
    expect(error.message).toContain("the connection was refused");
  });

  test("an absurd size is refused before it fills the disk", async () => {
    const { context, server } = await setUp();
    const url = server.serve("/a", (_, response) =>
      response.writeHead(200, { "content-length": 1e14 }).write("x"),
    );
    expect(await failedFetch(context, url, BODY)).toMatchObject({ code: "limit" });
  });
});

describe("answers", () => {
  test("the bytes are hashed as sent, whatever Content-Encoding claims", async () => {
    const { context, server } = await setUp();
    const tarball = gzipSync(BODY);
    await expectFetch(
      context,
      server.serve("/a.tgz", answer(200, { "content-encoding": "gzip" }, tarball)),
      tarball,
    );
    expect(headersSeen(server, "accept-encoding")).toEqual(["identity"]);
  });

  test("redirects are followed, relative ones and unescaped ones too", async () => {
    const { context, server } = await setUp();
    server.serve("/b/c", answer(308, { location: Buffer.from("é").toString("latin1") }));
    server.serve("/b/%c3%a9", BODY);
    await expectFetch(context, server.serve("/a", redirectTo("/b/c")), BODY);
  });

  test("redirects are bounded", async () => {
    const { context, server } = await setUp();
    const error = await failedFetch(context, server.serve("/a", redirectTo("/a")), BODY);
    expect(error.message).toContain("redirects more than 10 times");
    expect(server.requests).toHaveLength(11);
  });

  test("a redirect cannot lead to a local file", async () => {
    const { context, server } = await setUp();
    const file = pathToFileURL(writeFile(join(scratchFolder(), "a"), BODY)).href;
    const error = await failedFetch(context, server.serve("/a", redirectTo(file)), BODY);
    expect(error.message).toContain("no http or https URL");
  });

  test("one connection serves one download after another", async () => {
    const { context, server } = await setUp();
    const sockets = new Set();
    for (const name of ["a", "b", "c"]) {
      const route = (request, response) => sockets.add(request.socket) && response.end(name);
      await expectFetch(context, server.serve(`/${name}`, route), name);
    }
    expect(sockets.size).toBe(1);
  });

  test("without a known hash, a cut download starts again", async () => {
    const { context, server } = await setUp();
    const url = server.serve("/a", inTurn(ranged(Buffer.alloc(1e5), { cutAfter: 500 }), ranged(BODY)));

    const { file, sha256: hash } = await fetchAndHash(context, url, "tool");

    expect([hash, sha256(readFileSync(file))]).toEqual([sha256(BODY), sha256(BODY)]);
    expect(headersSeen(server, "range")).toEqual([undefined, undefined]);
  });
});

describe("mirrors", () => {
  test("the longest prefix wins, and the origin is left alone", async () => {
    const [origin, mirror] = [await startServer(), await startServer()];
    const mirrors = { [origin.url]: `${mirror.url}/all`, [`${origin.url}/tools/`]: `${mirror.url}/best` };
    mirror.serve("/best/a", BODY);
    await expectFetch(await testContext({ settings: { mirrors } }), `${origin.url}/tools/a`, BODY);
    expect(origin.requests).toEqual([]);
  });

  test("a folder is a mirror, offline too", async () => {
    const [origin, folder] = [await startServer(), scratchFolder()];
    writeFile(join(folder, "a"), BODY);
    const settings = { offline: true, mirrors: { [`${origin.url}/`]: pathToFileURL(folder).href } };
    await expectFetch(await testContext({ settings }), `${origin.url}/a`, BODY);
  });
});

describe("caches", () => {
  const path = `/assets/${sha256(BODY)}`;

  test.each([
    ["lacks it", answer(404), 0],
    ["fails", answer(503), 1],
    ["has other bytes", answer(200, {}, "other"), 1],
    ["hangs up", (request) => request.socket.destroy(), 1],
  ])("one that %s is asked once, then the next", async (_, route, warnings) => {
    const [origin, first, second] = [await startServer(), await startServer(), await startServer()];
    first.serve(path, route);
    second.serve(path, BODY);
    const context = await testContext({
      settings: { caches: [`${first.url}/assets`, `${second.url}/assets/`] },
    });

    await expectFetch(context, `${origin.url}/a`, BODY);

    expect([first, second, origin].map(({ requests }) => requests.length)).toEqual([1, 1, 0]);
    expect(context.events.filter(({ type }) => type === "warning")).toHaveLength(warnings);
  });

  test("wrong bytes from a cache that broke off do not spoil the origin's", async () => {
    const [origin, cache] = [await startServer(), await startServer()];
    cache.serve(path, inTurn(ranged(Buffer.alloc(1e5), { cutAfter: 500 }), answer(404)));
    const context = await testContext({ settings: { caches: [`${cache.url}/assets`] } });
    await expectFetch(context, origin.serve("/a", ranged(BODY)), BODY);
  });

  test("a silent one is given up for the rest of the command", async () => {
    const [origin, cache] = [await startServer(), await startServer()];
    cache.serve(path, () => {});
    const context = await testContext({ settings: { caches: [`${cache.url}/assets`], timeout_seconds: 1 } });
    await expectFetch(context, origin.serve("/a", BODY), BODY);
    await expectFetch(context, origin.serve("/b", "b"), "b");
    expect(cache.requests).toHaveLength(1);
  });

  test("a folder is a cache, offline too", async () => {
    const [origin, folder] = [await startServer(), scratchFolder()];
    const file = writeFile(join(folder, sha256(BODY)), BODY);
    const caches = [origin.url, pathToFileURL(folder).href];
    await expectFetch(await testContext({ settings: { offline: true, caches } }), `${origin.url}/a`, BODY);
    expect([existsSync(file), origin.requests]).toEqual([true, []]);
  });
});
