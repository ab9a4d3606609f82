import { gunzipSync } from "node:zlib";
import type { Context } from "../../context/context.js";
import { ClydeError, systemCode } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { encodingOf } from "../../system/text-file.js";
import { readBody } from "./exchange.js";
import { NetworkError } from "./network-error.js";
import type { Reply } from "./request.js";

const MAX_TEXT_MIB = 64;
export const MAX_TEXT_BYTES: number = MAX_TEXT_MIB * 1024 ** 2;

export async function readText(context: Context, reply: Reply): Promise<string> {
  return reply.text ?? decode(await readWhole(context, reply));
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

/** Checksum files made on Windows come with a byte-order mark, or in UTF-16. */
export function decode(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

export function tooLong(url: URL): ClydeError {
  return new ClydeError("limit", `${publicUrl(url)} sent more than ${MAX_TEXT_MIB} MiB of text`, {
    hint: "check the URL",
  });
}
