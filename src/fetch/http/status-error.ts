import type { Context } from "../../context/context.js";
import { publicUrl } from "../../system/public-url.js";
import { tokenVariablesFor } from "../auth/credentials.js";
import { isTransientStatus, NetworkError, statusText } from "./network-error.js";
import type { Reply } from "./request.js";

export const STALE_PACKAGE_HINT =
  "run `clyde update` and try again; if it persists, tell the package's maintainer";

/** The error for a reply that is no success. `asked` is the URL before any redirect. */
export function statusError(context: Context, asked: URL, reply: Reply): NetworkError {
  const { status, hop, message } = reply;
  const retryAfterMs = parseRetryAfter(message.headers["retry-after"], message.headers.date);
  const redirect = hop.url.origin === asked.origin ? "" : ` (redirected to ${hop.url.host})`;
  return new NetworkError(`${publicUrl(asked)}${redirect} answered ${statusText(status)}`, {
    hint: hintFor(context, reply, retryAfterMs),
    status,
    transient: isTransientStatus(status),
    retryAfterMs,
  });
}

/** Seconds or a date. A date is measured on the server's clock, since ours may be wrong. */
export function parseRetryAfter(value: string | undefined, serverTime = ""): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(serverTime) || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

function hintFor(context: Context, reply: Reply, retryAfterMs: number | undefined): string {
  const { status, hop, credentialSource } = reply;
  if (retryAfterMs)
    return `the server asks for a wait of ${Math.ceil(retryAfterMs / 1000)} s; try again then`;
  if (isTransientStatus(status)) return "the server is in trouble or busy; try again later";
  if (status !== 401 && status !== 403) return STALE_PACKAGE_HINT;
  if (credentialSource) return `${credentialSource} was sent; check that it is valid and may read this`;
  const [variable] = tokenVariablesFor(context, hop.url);
  if (variable) return `set ${variable} to a token for ${hop.url.origin}`;
  return `give ${hop.url.origin} a credential in the \`auth\` setting or .netrc, or for an npm registry in .npmrc`;
}
