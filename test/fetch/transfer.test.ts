import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseRetryAfter } from "../../src/fetch/http/rate-limit.js";
import { TUNING } from "../../src/fetch/tuning.js";
import {
  answer,
  expectFetch,
  failedFetch,
  headersSeen,
  inTurn,
  noise,
  ranged,
} from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";
import { sha256 } from "../support/tarball.js";

const BODY = noise(600_000);
const CUT = ranged(BODY, { cutAfter: 1000 });

/** Short waits and small pieces, so that a test needs neither seconds nor megabytes. */
async function setUp({ pieces = false, ...options } = {}) {
  const usual = { ...TUNING };
  Object.assign(TUNING, { firstBackoffMs: 2 }, pieces && { minPieceBytes: 50_000, grantDelayMs: 0 });
  onTestFinished(() => void Object.assign(TUNING, usual));
  return { context: await testContext(options), server: await startServer() };
}

const startOf = ({ headers }) => Number(/\d+/.exec(headers.range)[0]);

/** Answers a range with this first byte in its header, and with the body from that one. */
const partial = (claimed, sent) => (request, response) => {
  const [start, from] = [claimed(startOf(request)), sent(startOf(request))];
  const range = `bytes ${start}-${BODY.length - 1}/${BODY.length}`;
  answer(206, { "content-range": range }, BODY.subarray(from))(request, response);
};
const asked = (start) => start;

const BOTCHES = {
  "sends the whole": answer(200, { "content-length": BODY.length }, BODY),
  "sends the range under a 200": (request, response) => response.end(BODY.subarray(startOf(request))),
  "starts earlier": partial(
    (start) => start - 100,
    (start) => start - 100,
  ),
  "starts later": partial(
    (start) => start + 100,
    (start) => start + 100,
  ),
  "claims the range but sends the whole": partial(asked, () => 0),
  "sends no bytes": partial(asked, () => BODY.length),
  "sends other bytes": ranged(Buffer.alloc(BODY.length)),
  "belongs to a longer file": ranged(Buffer.concat([BODY, BODY])),
  "has no Content-Range": answer(206, {}, "x"),
  "is 416": answer(416),
  "is 403": answer(403),
  "is 500": answer(500),
  "is a hang-up": (request) => request.socket.destroy(),
};

const byRange = (whole, part) => (request, response) =>
  (request.headers.range ? part : whole)(request, response);

describe("resuming", () => {
  test("a download that advances outlasts any number of cuts", async () => {
    const { context, server } = await setUp({ settings: { retries: 1 } });
    await expectFetch(context, server.serve("/a", ranged(BODY, { cutAfter: 150_000 })), BODY);
    expect(headersSeen(server, "range")).toEqual([
      undefined,
      "bytes=150000-",
      "bytes=300000-",
      "bytes=450000-",
    ]);
  });

  test("a later run goes on where an earlier one failed", async () => {
    const { context, server } = await setUp({ settings: { retries: 0 } });
    const url = server.serve("/a", inTurn(CUT, ranged(BODY)));
    expect((await failedFetch(context, url, BODY)).message).toContain("the connection was cut");
    await expectFetch(context, url, BODY);
    expect(headersSeen(server, "range")).toEqual([undefined, "bytes=1000-"]);
  });

  test.each(Object.keys(BOTCHES))("when the answer to a range %s", async (name) => {
    const { context, server } = await setUp();
    await expectFetch(context, server.serve("/a", byRange(inTurn(CUT, ranged(BODY)), BOTCHES[name])), BODY);
  });

  test("when the server caps each range", async () => {
    const { context, server } = await setUp({ settings: { retries: 1 } });
    const capped = (request, response) => {
      const range = `bytes=${startOf(request)}-${Math.min(startOf(request) + 99_999, BODY.length - 1)}`;
      ranged(BODY)({ headers: { range } }, response);
    };
    await expectFetch(context, server.serve("/a", inTurn(CUT, capped)), BODY);
    expect(server.requests).toHaveLength(7);
  });

  test("when nothing tells a cut from the end", async () => {
    const { context, server } = await setUp();
    const unframed = ({ socket }) => socket.end("HTTP/1.0 200 OK\r\n\r\nthe start");
    await expectFetch(context, server.serve("/a", inTurn(unframed, ranged(BODY))), BODY);
  });

  test.each([
    ["the whole asset", { part: BODY }, 0],
    ["the asset and more", { part: Buffer.concat([BODY, BODY]) }, 2],
    ["other bytes", { part: "other" }, 2],
    ["a damaged list of ranges", { part: Buffer.alloc(BODY.length + 9), ranges: "{" }, 1],
    ["ranges that it lacks", { part: "x", ranges: '{"format":1,"ranges":[[0,500]]}' }, 1],
  ])("from a leftover with %s", async (_, files, requests) => {
    const { context, server } = await setUp();
    for (const [suffix, content] of Object.entries(files))
      writeFile(join(context.home.cache, `${sha256(BODY)}.${suffix}`), content);
    await expectFetch(context, server.serve("/a", ranged(BODY)), BODY);
    expect(server.requests).toHaveLength(requests);
    expect(readdirSync(context.home.cache)).toEqual([sha256(BODY)]);
  });

  test("a server that always cuts at the same byte is given up", async () => {
    const { context, server } = await setUp({ settings: { retries: 2 } });
    const url = server.serve("/a", (_, response) => CUT({ headers: {}, socket: response.socket }, response));
    expect(await failedFetch(context, url, BODY)).toMatchObject({ code: "network" });
    expect(headersSeen(server, "range")).toEqual([undefined, "bytes=1000-", "bytes=1000-", undefined]);
  });
});

describe("retrying", () => {
  test("resets, 5xx and 429 are tried again", async () => {
    const { context, server } = await setUp();
    const reset = (request) => request.socket.resetAndDestroy();
    const url = server.serve("/a", inTurn(reset, answer(500), answer(503), answer(429), ranged(BODY)));
    await expectFetch(context, url, BODY);
  });

  test.each([0, 3])("at most %i times, as set", async (retries) => {
    const { context, server } = await setUp({ settings: { retries } });
    expect((await failedFetch(context, server.serve("/a", answer(502)), BODY)).message).toContain("502");
    expect(server.requests).toHaveLength(retries + 1);
  });

  test("Retry-After is waited out", async () => {
    const { context, server } = await setUp();
    await expectFetch(
      context,
      server.serve("/a", inTurn(answer(429, { "retry-after": 1 }), ranged(BODY))),
      BODY,
    );
    expect(context.events.map(({ message }) => message).join()).toContain("trying again in 1.0 s");
  });

  test("a long Retry-After is told instead", async () => {
    const { context, server } = await setUp();
    const error = await failedFetch(context, server.serve("/a", answer(429, { "retry-after": 3600 })), BODY);
    expect([error.hint, server.requests.length]).toEqual([expect.stringContaining("3600 s"), 1]);
  });

  test("Retry-After may be a date on the server's clock", () => {
    expect(parseRetryAfter("Sun, 06 Nov 1994 08:49:37 GMT", "Sun, 06 Nov 1994 08:49:30 GMT")).toBe(7000);
    expect(parseRetryAfter("Sun, 06 Nov 1994 08:49:37 GMT")).toBe(0);
    expect(parseRetryAfter("soon")).toBeUndefined();
  });

  test.each([
    ["before the headers", () => {}],
    ["in the body", ranged(BODY, { stallAfter: 1000 })],
  ])("silence %s times out", async (_, route) => {
    const { context, server } = await setUp({ settings: { retries: 0, timeout_seconds: 0.2 } });
    expect((await failedFetch(context, server.serve("/a", route), BODY)).message).toContain("timed out");
  });

  test("a slow, steady download does not", async () => {
    const { context, server } = await setUp({ settings: { retries: 0, timeout_seconds: 1 } });
    const drip = async (_, response) => {
      for (let count = 0; count < 30; count++) {
        response.write("x");
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
      response.end();
    };
    await expectFetch(context, server.serve("/a", drip), "x".repeat(30));
  });

  test.each([
    ["headers", () => {}],
    ["a body", ranged(BODY, { stallAfter: 1000 })],
    ["the next try", answer(503, { "retry-after": 50 })],
  ])("an interrupt ends the wait for %s", async (_, route) => {
    const controller = new AbortController();
    const { context, server } = await setUp({ signal: controller.signal, settings: { timeout_seconds: 0 } });
    const interrupting = (request, response) => {
      route(request, response);
      setTimeout(() => controller.abort(), 50);
    };
    expect(await failedFetch(context, server.serve("/a", interrupting), BODY)).toMatchObject({
      name: "AbortError",
    });
  });
});

describe("a large asset", () => {
  const SIXTH = BODY.length / 6;

  /** Sends the start at once, and the rest only once `released` settles. */
  const held = (body, released) => async (_, response) => {
    response
      .writeHead(200, { "accept-ranges": "bytes", "content-length": body.length })
      .write(body.subarray(0, 10));
    await released;
    response.end(body.subarray(10));
  };

  test("comes over six connections, each with its own part", async () => {
    const { context, server } = await setUp({ pieces: true, settings: { timeout_seconds: 0 } });
    await expectFetch(context, server.serve("/a", ranged(BODY, { stallAfter: SIXTH })), BODY);
    const parts = [1, 2, 3, 4, 5].map((index) => `bytes=${index * SIXTH}-${(index + 1) * SIXTH - 1}`);
    expect(headersSeen(server, "range").sort()).toEqual([...parts, undefined]);
  });

  test.each([...Object.keys(BOTCHES), "never comes"])(
    "arrives when the answer to a range %s",
    async (name) => {
      const { context, server } = await setUp({ pieces: true, settings: { timeout_seconds: 0 } });
      const helped = vi.waitUntil(() => server.requests.length > 1, { timeout: 30_000 });
      await expectFetch(
        context,
        server.serve("/a", byRange(held(BODY, helped), BOTCHES[name] ?? (() => {}))),
        BODY,
      );
    },
  );

  test("a later run fetches only the parts that are missing", async () => {
    const controller = new AbortController();
    const { context, server } = await setUp({ pieces: true });
    const url = server.serve("/a", ranged(BODY, { stallAfter: SIXTH / 2 }));
    const report = ({ received }) => received === BODY.length / 2 && controller.abort();
    await failedFetch({ ...context, report, signal: controller.signal }, url, BODY);
    server.requests.length = 0;

    server.serve("/a", ranged(BODY));
    await expectFetch(context, url, BODY);

    expect(context.events[0]).toMatchObject({ type: "download-progress", received: BODY.length / 2 });
    expect(server.requests.map((request) => startOf(request) % SIXTH)).toEqual(Array(6).fill(SIXTH / 2));
  });

  test.each([
    [1, 1],
    [3, 4],
    [12, 16],
  ])("with parallel_downloads %i, a host gets %i connections", async (parallel, most) => {
    const { context, server } = await setUp({ pieces: true, settings: { parallel_downloads: parallel } });
    const full = vi
      .waitUntil(() => server.requests.length >= most, { timeout: 30_000 })
      .then(() => new Promise((resolve) => setTimeout(() => resolve(server.requests.length), 100)));
    const bodies = Array.from({ length: Math.min(parallel, 4) }, (_, index) => BODY.subarray(index));
    const route = (body) => byRange(held(body, full), (...call) => full.then(() => ranged(body)(...call)));

    await Promise.all(
      bodies.map((body) => expectFetch(context, server.serve(`/${body.length}`, route(body)), body)),
    );

    expect(await full).toBe(most);
  });

  test("any run of faults ends in the right bytes", async () => {
    const fault = fc.oneof(
      fc.constantFrom(...Object.keys(BOTCHES).filter((name) => name !== "is 403" && name !== "is 416")),
      fc.integer({ min: 0, max: BODY.length }),
    );
    const { server } = await setUp({ pieces: true });
    const property = fc.asyncProperty(fc.array(fault, { maxLength: 8 }), async (faults) => {
      const routes = faults.map((fault) =>
        typeof fault === "number" ? ranged(BODY, { cutAfter: fault }) : byRange(CUT, BOTCHES[fault]),
      );
      const context = await testContext({ settings: { retries: 8 } });
      await expectFetch(context, server.serve("/a", inTurn(...routes, ranged(BODY))), BODY);
    });
    await fc.assert(property, { seed: 4, numRuns: 40 });
  });
});
