// Serves a folder on loopback, with ranges. Below /shaped/, each request waits and each connection is throttled.
import { once } from "node:events";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const LATENCY_MS = 150;
const BYTES_PER_MS = 20_000;
const SLICE = 256 * 1024;
const IN_MEMORY_BELOW = 100e6;

// The server shares the cores with what it measures, so it does as little as it can.
const contents = new Map();
function contentOf(file) {
  if (!contents.has(file)) contents.set(file, readFileSync(file));
  return contents.get(file);
}

async function sendShaped(response, body) {
  const closed = once(response, "close");
  const started = performance.now();
  for (let sent = 0; sent < body.length && !response.destroyed; sent += SLICE) {
    const slice = body.subarray(sent, sent + SLICE);
    const early = started + (sent + slice.length) / BYTES_PER_MS - performance.now();
    if (early > 0) await sleep(early);
    if (!response.write(slice)) await Promise.race([once(response, "drain"), closed]);
  }
  response.end();
}

const server = createServer(async (request, response) => {
  const file = join(process.argv[2], basename(request.url));
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  if (size === undefined) return response.writeHead(404).end();
  const shaped = request.url.startsWith("/shaped/");
  if (shaped) await sleep(LATENCY_MS);
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "");
  const [start, end] = [Number(range?.[1] ?? 0), Math.min(Number(range?.[2] || size), size - 1)];
  response.writeHead(range ? 206 : 200, {
    "accept-ranges": "bytes",
    "content-length": end - start + 1,
    ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
  });
  if (request.method === "HEAD") response.end();
  else if (size > IN_MEMORY_BELOW)
    createReadStream(file, { start, end, highWaterMark: 1 << 20 }).pipe(response);
  else if (shaped) await sendShaped(response, contentOf(file).subarray(start, end + 1));
  else response.end(contentOf(file).subarray(start, end + 1));
});
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on("disconnect", () => process.exit());
