import { createCipheriv } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect } from "vitest";
import { fetchAsset } from "../../src/fetch/fetch-asset.js";
import { sha256 } from "./tarball.js";

/** The same bytes every time, with no run of them repeated, so that a misplaced piece shows. */
export function noise(size) {
  return createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));
}

/** A route that honours ranges. It cuts the connection after `cutAfter` bytes, or goes silent after `stallAfter`. */
export function ranged(body, { cutAfter, stallAfter } = {}) {
  return (request, response) => {
    const [, from, to] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
    const [start, end] = [Number(from ?? 0), to ? Number(to) + 1 : body.length];
    if (start >= body.length) return response.writeHead(416).end();
    response.writeHead(from ? 206 : 200, {
      "accept-ranges": "bytes",
      "content-length": end - start,
      ...(from && { "content-range": `bytes ${start}-${end - 1}/${body.length}` }),
    });
    const limit = cutAfter ?? stallAfter ?? Number.POSITIVE_INFINITY;
    if (limit >= end - start) return response.end(body.subarray(start, end));
    response.write(body.subarray(start, start + limit), () => cutAfter !== undefined && request.socket.end());
  };
}

/** A route that answers with each of these in turn, and with the last from then on. */
export function inTurn(...routes) {
  return (request, response) => (routes.length > 1 ? routes.shift() : routes[0])(request, response);
}

export function answer(status, headers = {}, body = "") {
  return (_request, response) => response.writeHead(status, headers).end(body);
}

export const redirectTo = (location) => answer(302, { location });

export const headersSeen = (server, name) => server.requests.map(({ headers }) => headers[name]);

export const basicOf = (login) => `Basic ${Buffer.from(login).toString("base64")}`;

/** Fetches an asset and expects exactly these bytes in the cache. */
export async function expectFetch(context, url, body) {
  const path = await fetchAsset(context, { url, sha256: sha256(body) }, "tool");
  expect(sha256(readFileSync(path))).toBe(sha256(body));
  return path;
}

/** The error of a fetch that must fail. */
export function failedFetch(context, url, body) {
  return fetchAsset(context, { url, sha256: sha256(body) }, "tool").then(
    () => expect.unreachable("the fetch succeeded"),
    (error) => error,
  );
}

/** A loopback port that was ours a moment ago, and that nothing listens on. */
export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
