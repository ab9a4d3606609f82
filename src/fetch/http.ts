import { get as getHttp, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import { get as getHttps } from "node:https";
import { text } from "node:stream/consumers";
import type { Context } from "../context/context.js";
import { ClydeError } from "../system/error.js";

const MAX_REDIRECTS = 10;

export async function get(
  context: Context,
  url: string,
  headers: Record<string, string> = {},
): Promise<IncomingMessage> {
  if (context.settings.offline) {
    throw new ClydeError("offline", `${url} is not in the cache`, { hint: "run the command again online" });
  }
  let target = new URL(url);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const send = target.protocol === "https:" ? getHttps : getHttp;
      send(target, { headers: { "user-agent": "clyde", ...headers }, signal: context.signal }, resolve).on(
        "error",
        (cause) => {
          reject(
            new ClydeError("network", `cannot reach ${url}: ${cause.message}`, {
              hint: "check your connection",
              cause,
            }),
          );
        },
      );
    });
    if (!response.headers.location || Math.floor((response.statusCode ?? 0) / 100) !== 3) return response;
    response.resume();
    target = new URL(response.headers.location, target);
  }
  throw new ClydeError("network", `${url} redirects more than ${MAX_REDIRECTS} times`, {
    hint: "check the URL",
  });
}

export interface TextResponse {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** For APIs and small files. Any status is returned, for the caller to judge. */
export async function fetchText(
  context: Context,
  url: string,
  headers: Record<string, string> = {},
): Promise<TextResponse> {
  const response = await get(context, url, headers);
  return { status: response.statusCode ?? 0, headers: response.headers, text: await text(response) };
}
