import { gunzipSync } from "node:zlib";
import type { Context } from "../../context/context.js";
import { ClydeError, systemCode } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { encodingOf } from "../../system/text-file.js";
import { type Answer, readBody } from "./exchange.js";
import { NetworkError } from "./network-error.js";

const MAX_TEXT_MIB = 64;
export const MAX_TEXT_BYTES: number = MAX_TEXT_MIB * 1024 ** 2;

export interface Body {
  /** As they were sent, but for a compression in transit. */
  bytes: Buffer;
  text: string;
}

export async function readText(context: Context, reply: Answer & { body?: Body }): Promise<Body> {
  return reply.body ?? bodyOf(await readWhole(context, reply));
}

async function readWhole(context: Context, reply: Answer): Promise<Buffer> {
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
export function bodyOf(bytes: Buffer): Body {
  return { bytes, text: new TextDecoder(encodingOf(bytes)).decode(bytes) };
}

export function tooLong(url: URL): ClydeError {
  return new ClydeError("limit", `${publicUrl(url)} sent more than ${MAX_TEXT_MIB} MiB of text`, {
    hint: "check the URL",
  });
}
