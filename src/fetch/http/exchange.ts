import { setMaxListeners } from "node:events";
import { Agent, type ClientRequest, type IncomingMessage, request as plainRequest } from "node:http";
import { finished } from "node:stream";
import type { Context } from "../../context/context.js";
import { systemCode } from "../../system/error.js";
import { TUNING } from "../tuning.js";
import { connectionError, proxyRefusal, silenceError } from "./network-error.js";
import type { ProxyServer } from "./proxy.js";
import { onread, tapSocket } from "./socket-tap.js";

/** One GET, with everything decided. */
export interface Hop {
  /** Without a login. */
  url: URL;
  headers: Record<string, string>;
  proxy: ProxyServer | undefined;
  /** PEM text to trust beside Node's own authorities. */
  authorities: string | undefined;
}

/** An answer whose body is still to come. Either read it with `readBody` or drop it with `discard`. */
export interface Answer {
  hop: Hop;
  status: number;
  message: IncomingMessage;
}

type Limits = Pick<Context, "settings" | "signal">;

const plainAgent = new Agent({ keepAlive: true, ...{ onread } });

/** Sends one request, and waits for the headers. */
export async function exchange(limits: Limits, hop: Hop): Promise<Answer> {
  const abandon = new AbortController();
  const request = await createRequest(hop, abandon.signal);
  let watch: Watch | undefined;
  try {
    const message = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on("response", resolve).on("error", reject).end();
      watch = watchFor(limits, hop.url, reject);
    });
    const status = message.statusCode ?? 0;
    if (status === 407 && hop.proxy) throw proxyRefusal(hop.proxy, hop.url.host, status);
    return { hop, status, message };
  } catch (error) {
    request.destroy();
    abandon.abort();
    limits.signal?.throwIfAborted();
    // The server closed an idle connection just as we took it up again, which says nothing about the server.
    if (request.reusedSocket && systemCode(error) === "ECONNRESET") return exchange(limits, hop);
    throw connectionError(error, hop.url, hop.proxy);
  } finally {
    watch?.stop();
  }
}

async function createRequest(hop: Hop, abandoned: AbortSignal): Promise<ClientRequest> {
  const { url, headers, proxy, authorities } = hop;
  const options = { headers, abandoned, autoSelectFamilyAttemptTimeout: TUNING.addressAttemptMs };
  if (url.protocol === "https:")
    return (await import("./secure-agent.js")).secureRequest(url, options, proxy, authorities);
  if (!proxy) return plainRequest(url, { ...options, agent: plainAgent });

  const forwarded = {
    ...options,
    path: url.origin + url.pathname + url.search,
    headers: { ...headers, ...proxy.headers, host: url.host },
  };
  if (proxy.url.protocol === "http:") return plainRequest(proxy.url, { ...forwarded, agent: plainAgent });
  const { secureRequest, serverNameOf } = await import("./secure-agent.js");
  const named = { ...forwarded, servername: serverNameOf(proxy.url) };
  return secureRequest(proxy.url, named, undefined, authorities);
}

/** Hands over the body exactly as sent, until it ends or `take` gives `false`. A chunk is valid only during the call. */
export async function readBody(
  limits: Limits,
  { hop, message }: Answer,
  take: (chunk: Buffer) => boolean,
): Promise<void> {
  let watch: Watch | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const length = Number(message.headers["content-length"]);
      const direct = length >= TUNING.directBodyBytes && message.headers["transfer-encoding"] === undefined;
      let left = direct ? length : Number.POSITIVE_INFINITY;
      const onData = (chunk: Buffer): void => {
        if (left <= 0) return;
        watch?.heard();
        try {
          left = take(left < chunk.length ? chunk.subarray(0, left) : chunk) ? left - chunk.length : 0;
          if (left <= 0) resolve();
        } catch (error) {
          left = 0;
          reject(error);
        }
      };
      watch = watchFor(limits, hop.url, reject);
      finished(message, (error) => (error ? reject(connectionError(error, hop.url, hop.proxy)) : resolve()));
      if (!direct) return void message.on("data", onData);
      // What came with the headers has been through the parser.
      for (let chunk = message.read(); chunk; chunk = message.read()) onData(chunk);
      if (!message.complete) tapSocket(message.socket, onData);
    });
  } finally {
    watch?.stop();
    message.destroy();
  }
}

/** Keeps the connection for another request if the whole body is here already. */
export function discard({ message }: Answer): void {
  message.resume();
  setImmediate(() => message.complete || message.destroy());
}

interface Watch {
  heard(): void;
  stop(): void;
}

/** Calls `fail` on an interrupt, or once nothing has been heard for the length of the timeout. */
function watchFor({ settings, signal }: Limits, url: URL, fail: (error: unknown) => void): Watch {
  const seconds = settings.timeout_seconds;
  let verdict: NodeJS.Immediate | undefined;
  // Timers run before sockets are read. After a long stall of our own, data may be waiting there.
  const onSilence = (): void => {
    verdict = setImmediate(() => fail(silenceError(url, seconds)));
  };
  const timer = seconds > 0 ? setTimeout(onSilence, seconds * 1000) : undefined;
  const onAbort = (): void => fail(signal?.reason);
  if (signal?.aborted) onAbort();
  // Every open connection listens, which is more than Node allows without a warning.
  if (signal) setMaxListeners(0, signal);
  signal?.addEventListener("abort", onAbort);
  return {
    heard() {
      clearImmediate(verdict);
      timer?.refresh();
    },
    stop() {
      clearImmediate(verdict);
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
    },
  };
}
