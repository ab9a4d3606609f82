import type { Context } from "../../context/context.js";
import { tokenVariablesFor } from "../../fetch/auth/credentials.js";
import type { TextResponse } from "../../fetch/http/http.js";
import { ClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import type { ForgeProject } from "./project.js";

/** The variable from which the project's API gets a token, if one is set. */
export function tokenVariableOf(context: Context, { apiUrl }: ForgeProject): string | undefined {
  return tokenVariablesFor(context, new URL(apiUrl)).find((name) => context.host.env[name]?.trim());
}

/** Why a forge did not answer with what was asked, and what helps. */
export function refusalOf(
  context: Context,
  project: ForgeProject,
  { url, subject = project.label }: { url: string; subject?: string },
  response: TextResponse,
): ClydeError {
  const { status, headers, text } = response;
  const { host, origin } = new URL(url);
  const token = tokenVariableOf(context, project);
  const variables = tokenVariablesFor(context, new URL(url));
  const setToken =
    variables.length > 0
      ? `set ${variables.join(" or ")} to a token`
      : `name a token's variable for ${origin} in the \`auth\` setting`;
  const isLimited =
    headers["x-ratelimit-remaining"] === "0" || headers["retry-after"] || /rate limit/i.test(text);
  if (status === 429 || (status === 403 && isLimited)) {
    return new ClydeError("network", `the rate limit of ${host} is used up; ${describeReset(response)}`, {
      hint: token
        ? `wait until then, or put another account's token in ${token}`
        : `wait, or ${setToken} for a higher limit`,
    });
  }
  if (status === 404) {
    return new ClydeError("not-found", `${subject} was not found: ${publicUrl(url)} answered 404`, {
      hint: `check the name; for a private repository, ${token ? `the token in ${token} must have access to it` : setToken}`,
    });
  }
  const hint = token ? `check that the token in ${token} is valid and may read ${project.path}` : setToken;
  return new ClydeError("network", `${publicUrl(url)} answered ${status}${explanationIn(text)}`, {
    hint: status === 401 || status === 403 ? hint : "try again later",
  });
}

function describeReset({ headers }: TextResponse): string {
  const now = Date.now();
  const retryAfter = String(headers["retry-after"] ?? "");
  const reset = Number(headers["x-ratelimit-reset"] ?? headers["ratelimit-reset"]);
  // Some servers give the seconds to wait where GitHub and GitLab give a time.
  const fromReset = reset < 1e9 ? now + reset * 1000 : reset * 1000;
  const fromRetry = /^\d+$/.test(retryAfter) ? now + Number(retryAfter) * 1000 : Date.parse(retryAfter);
  const time = new Date(retryAfter ? fromRetry : fromReset);
  if (Number.isNaN(time.getTime())) return "it did not say when it resets";
  const minutes = Math.max(1, Math.ceil((time.getTime() - now) / 60_000));
  return `it resets at ${time.toISOString().slice(0, 19).replace("T", " ")} UTC, in ${minutes} min`;
}

function explanationIn(text: string): string {
  const message = /"message"\s*:\s*"([^"\\]{1,200})"/.exec(text)?.[1];
  return message ? `: ${message}` : "";
}
