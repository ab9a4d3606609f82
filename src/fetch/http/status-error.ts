import type { Context } from "../../context/context.js";
import { publicUrl } from "../../system/public-url.js";
import { tokenVariablesFor } from "../auth/credentials.js";
import { isTransientStatus, NetworkError, statusText } from "./network-error.js";
import { parseRetryAfter, rateLimitOf } from "./rate-limit.js";
import type { Reply } from "./request.js";

export const STALE_PACKAGE_HINT =
  "run `clyde update` and try again; if it persists, tell the package's maintainer";

/** The error for a reply that is no success. `asked` is the URL before any redirect. */
export function statusError(context: Context, asked: URL, reply: Reply): NetworkError {
  const { status, hop, message } = reply;
  const retryAfterMs = parseRetryAfter(message.headers["retry-after"], message.headers.date);
  const limit = rateLimitOf({ status, headers: message.headers, text: reply.body?.text });
  // A limit whose end is known is waited out only when the server invites that.
  const transient = limit?.waitMs === undefined ? isTransientStatus(status) : retryAfterMs !== undefined;
  const redirect = hop.url.origin === asked.origin ? "" : ` (redirected to ${hop.url.host})`;
  return new NetworkError(`${publicUrl(asked)}${redirect} answered ${statusText(status)}`, {
    hint: hintFor(context, reply, retryAfterMs ?? limit?.waitMs),
    status,
    transient,
    retryAfterMs,
  });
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
