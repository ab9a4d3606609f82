import { readFileSync } from "node:fs";
import type { IncomingHttpHeaders } from "node:http";
import type { Context } from "../../context/context.js";
import { inspect } from "../../system/files.js";
import { pathOfFileUrl } from "../download/local-file.js";
import { mirrored } from "../mirrors.js";
import { TUNING } from "../tuning.js";
import { parseUrl } from "../url.js";
import { sendWithOptionalLogin } from "./optional-login.js";
import { type Body, bodyOf, MAX_TEXT_BYTES, readText, tooLong } from "./read-text.js";
import { publicHeaders, type WebRequest } from "./request.js";
import { Retries } from "./retries.js";
import { statusError } from "./status-error.js";

export interface TextResponse extends Body {
  status: number;
  headers: IncomingHttpHeaders;
  /** It is the answer to no login, since ours was refused. */
  loginRefused?: boolean | undefined;
}

export interface TextOptions extends Pick<WebRequest, "access" | "loginIsOptional"> {
  /** Statuses that get no second try. */
  final?: readonly number[];
}

/** For APIs and small files. Any final status is returned, for the caller to judge. */
export async function fetchText(
  context: Context,
  url: string,
  headers: Record<string, string> = {},
  { final = [], ...options }: TextOptions = {},
): Promise<TextResponse> {
  const asked = parseUrl(url, ["http", "https"], "give a URL that starts with https:// or http://");
  const target = new URL(mirrored(context.settings.mirrors, url));
  if (target.protocol === "file:") return readMirroredFile(target);
  const given = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return fetchWithRetries(
    context,
    {
      url: target,
      headers: {
        "accept-encoding": "gzip",
        ...(target.origin === asked.origin ? given : publicHeaders(given)),
      },
      ...options,
    },
    final,
  );
}

async function fetchWithRetries(
  context: Context,
  request: WebRequest,
  final: readonly number[],
): Promise<TextResponse> {
  const retries = new Retries(context, TUNING.textPatienceMs);
  for (;;) {
    try {
      const reply = await sendWithOptionalLogin(context, request);
      const { status, message, loginRefused } = reply;
      const body = await readText(context, reply);
      const failure =
        status >= 400 && !final.includes(status) && statusError(context, request.url, { ...reply, body });
      if (retries.allows(failure)) throw failure;
      return { status, headers: message.headers, ...body, loginRefused };
    } catch (error) {
      if (!retries.allows(error)) throw error;
      await retries.wait(error);
    }
  }
}

function readMirroredFile(url: URL): TextResponse {
  const path = pathOfFileUrl(url);
  const stats = inspect(path);
  if (!stats || stats.isDirectory()) return { status: 404, headers: {}, ...bodyOf(Buffer.alloc(0)) };
  if (stats.size > MAX_TEXT_BYTES) throw tooLong(url);
  return { status: 200, headers: {}, ...bodyOf(readFileSync(path)) };
}
