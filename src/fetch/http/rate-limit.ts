import type { IncomingHttpHeaders } from "node:http";

/** What GitHub asks for after a burst, when it names no time. */
const BURST_PAUSE_MS = 60_000;

interface Refusal {
  status: number;
  headers: IncomingHttpHeaders;
  text?: string | undefined;
}

export interface RateLimit {
  /** The whole quota is spent. Otherwise the requests only came too fast. */
  isUsedUp: boolean;
  /** `undefined` when the server gives nothing to go by. */
  waitMs: number | undefined;
}

/** The limit that an answer tells of, if it is a refusal for that reason. */
export function rateLimitOf({ status, headers, text = "" }: Refusal): RateLimit | undefined {
  // The IETF's draft has one header for all: `"default";r=0;t=300`.
  const field = (key: string): string | undefined =>
    new RegExp(`;\\s*${key}=(\\d+)`).exec(String(headers.ratelimit))?.[1];
  const remaining = headers["x-ratelimit-remaining"] ?? headers["ratelimit-remaining"] ?? field("r");
  const retryAfterMs = parseRetryAfter(headers["retry-after"], headers.date);
  const isSaid = remaining === "0" || retryAfterMs !== undefined || /rate limit|abuse detection/i.test(text);
  if (status !== 429 && !(status === 403 && isSaid)) return undefined;
  const isBurst = remaining === undefined ? /secondary|abuse/i.test(text) : remaining !== "0";
  // The time of the reset is the quota's, and has nothing to do with a burst.
  if (isBurst) return { isUsedUp: false, waitMs: retryAfterMs ?? BURST_PAUSE_MS };
  const reset = Number(headers["x-ratelimit-reset"] ?? headers["ratelimit-reset"] ?? field("t"));
  // Some servers give the seconds to wait where GitHub and GitLab give a time.
  const untilReset = reset < 1e9 ? reset * 1000 : Math.max(reset * 1000 - Date.now(), 0);
  return { isUsedUp: true, waitMs: retryAfterMs ?? (Number.isNaN(untilReset) ? undefined : untilReset) };
}

/** Seconds or a date. A date is measured on the server's clock, since ours may be wrong. */
export function parseRetryAfter(value: string | undefined, serverTime = ""): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(serverTime) || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}
