import type { Context } from "../../context/context.js";
import { loginFor, tokenVariablesFor } from "../../fetch/auth/credentials.js";
import type { TextResponse } from "../../fetch/http/http.js";
import { NetworkError } from "../../fetch/http/network-error.js";
import { explanationIn } from "../../fetch/http/optional-login.js";
import { type RateLimit, rateLimitOf } from "../../fetch/http/rate-limit.js";
import { ClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import type { ForgeProject } from "./project.js";

/** Why a forge did not answer with what was asked, and what helps. */
export function refusalOf(
  context: Context,
  project: ForgeProject,
  { url, subject = project.label }: { url: string; subject?: string },
  response: TextResponse,
): ClydeError {
  const { status, text, loginRefused } = response;
  const { host, origin } = new URL(url);
  const login = loginFor(context, new URL(url))?.source;
  const variables = tokenVariablesFor(context, new URL(url));
  const setToken =
    variables.length > 0
      ? `set ${variables.join(" or ")} to a token`
      : `name a token's variable for ${origin} in the \`auth\` setting`;
  const checkLogin = login ? `check that ${login} is valid and may read ${project.path}` : setToken;
  const limit = rateLimitOf(response);
  if (limit) {
    const higher = login ? `renew ${login}` : setToken;
    return new NetworkError(describeLimit(host, limit), {
      hint:
        login && !loginRefused
          ? `wait until then; the limit is that of ${login}`
          : `wait, or ${higher} for a higher limit`,
      status,
    });
  }
  if (status === 404) {
    return new ClydeError("not-found", `${subject} was not found: ${publicUrl(url)} answered 404`, {
      hint: `check the name; for a private repository, ${checkLogin}`,
    });
  }
  return new NetworkError(`${publicUrl(url)} answered ${status}${explanationIn(text)}`, {
    hint: status === 401 || status === 403 ? checkLogin : status < 500 ? "check the name" : "try again later",
    status,
  });
}

function describeLimit(host: string, { isUsedUp, waitMs }: RateLimit): string {
  const what = isUsedUp
    ? `the rate limit of ${host} is used up`
    : `too many requests met a rate limit of ${host}`;
  const time = new Date(Date.now() + (waitMs ?? Number.NaN) + 500);
  if (Number.isNaN(time.getTime())) return `${what}; it did not say when it resets`;
  const minutes = Math.ceil((waitMs as number) / 60_000);
  if (minutes <= 1) return `${what}; it resets in about a minute`;
  return `${what}; it resets at ${time.toISOString().slice(0, 19).replace("T", " ")} UTC, in ${minutes} min`;
}
