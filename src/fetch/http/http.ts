import { readFileSync } from "node:fs";
import type { IncomingHttpHeaders } from "node:http";
import { gunzipSync } from "node:zlib";
import type { Context } from "../../context/context.js";
import { ClydeError, systemCode } from "../../system/error.js";
import { inspect } from "../../system/files.js";
import { publicUrl } from "../../system/public-url.js";
import { encodingOf } from "../../system/text-file.js";
import { pathOfFileUrl } from "../download/local-file.js";
import { mirrored } from "../mirrors.js";
import { TUNING } from "../tuning.js";
import { parseUrl } from "../url.js";
import { readBody } from "./exchange.js";
import { isTransientStatus, NetworkError } from "./network-error.js";
import { type Access, publicHeaders, type Reply, send, type WebRequest } from "./request.js";
import { Retries } from "./retries.js";
import { statusError } from "./status-error.js";

const MAX_TEXT_MIB = 64;
const MAX_TEXT_BYTES = MAX_TEXT_MIB * 1024 ** 2;

export interface TextResponse {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** For APIs and small files. Any final status is returned, for the caller to judge. */
export async function fetchText(
  context: Context,
  url: string,
  headers: Record<string, string> = {},
  access?: Access,
): Promise<TextResponse> {
  const asked = parseUrl(url, ["http", "https"], "give a URL that starts with https:// or http://");
  const target = new URL(mirrored(context.settings.mirrors, url));
  if (target.protocol === "file:") return readMirroredFile(target);
  const given = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return fetchWithRetries(context, {
    url: target,
    headers: {
      "accept-encoding": "gzip",
      ...(target.origin === asked.origin ? given : publicHeaders(given)),
    },
    access,
  });
}

async function fetchWithRetries(context: Context, request: WebRequest): Promise<TextResponse> {
  const retries = new Retries(context, TUNING.textPatienceMs);
  for (;;) {
    try {
      const reply = await send(context, request);
      const text = decode(await readWhole(context, reply));
      const failure = isTransientStatus(reply.status) && statusError(context, request.url, reply);
      if (retries.allows(failure)) throw failure;
      return { status: reply.status, headers: reply.message.headers, text };
    } catch (error) {
      if (!retries.allows(error)) throw error;
      await retries.wait(error);
    }
  }
}

async function readWhole(context: Context, reply: Reply): Promise<Buffer> {
  const { url } = reply.hop;
  const chunks: Buffer[] = [];
  let size = 0;
  await readBody(context, reply, (chunk) => {
    size += chunk.length;
    if (size > MAX_TEXT_BYTES) throw tooLong(url);
    chunks.push(Buffer.from(chunk));
    return true;
  });
  const body = Buffer.concat(chunks);
  const isGzip = reply.message.headers["content-encoding"] && body[0] === 0x1f && body[1] === 0x8b;
  try {
    return isGzip ? gunzipSync(body, { maxOutputLength: MAX_TEXT_BYTES }) : body;
  } catch (cause) {
    if (systemCode(cause) === "ERR_BUFFER_TOO_LARGE") throw tooLong(url);
    throw new NetworkError(`${publicUrl(url)} sent a damaged answer`, {
      hint: "try again later",
      cause,
      transient: true,
    });
  }
}

function readMirroredFile(url: URL): TextResponse {
  const path = pathOfFileUrl(url);
  const stats = inspect(path);
  if (!stats || stats.isDirectory()) return { status: 404, headers: {}, text: "" };
  if (stats.size > MAX_TEXT_BYTES) throw tooLong(url);
  return { status: 200, headers: {}, text: decode(readFileSync(path)) };
}

/** Checksum files made on Windows come with a byte-order mark, or in UTF-16. */
function decode(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function tooLong(url: URL): ClydeError {
  return new ClydeError("limit", `${publicUrl(url)} sent more than ${MAX_TEXT_MIB} MiB of text`, {
    hint: "check the URL",
  });
}
