import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import { loginFor } from "../../fetch/auth/credentials.js";
import { fetchText, type TextResponse } from "../../fetch/http/http.js";
import { rateLimitOf } from "../../fetch/http/rate-limit.js";
import { oncePerCommand } from "../../fetch/once-per-command.js";
import { ClydeError } from "../../system/error.js";
import { sha256Of } from "../../system/sha256.js";
import type { ForgeProject } from "./project.js";
import { refusalOf } from "./refusal.js";

/** Forges take many requests at once for abuse. */
const AT_ONCE = 8;

export interface ForgeQuery<T> {
  url: string;
  /** What is missing if the answer is 404; by default, the project. */
  subject?: string;
  headers?: Record<string, string>;
  /** How long an earlier answer stands without asking again. */
  freshForMs?: number | undefined;
  /** Statuses besides 200 that `read` can make sense of. They are not tried again. */
  alsoReads?: readonly number[];
  read(response: TextResponse): T;
}

interface Answer<T> {
  value: T;
  etag: string | undefined;
  time: number;
}

const traffic = oncePerCommand(() => ({
  queue: pLimit(AT_ONCE),
  /** By API, the answer that told of its limit. Asking on would only lengthen the ban. */
  limited: new Map<string, { response: TextResponse; until: number }>(),
  /** The projects that were read without the login, which they refused. */
  anonymous: new Set<string>(),
}));

/** Asks a forge. Answers are kept, so that asking again is conditional and works offline. */
export async function ask<T>(context: Context, project: ForgeProject, question: ForgeQuery<T>): Promise<T> {
  const { url, freshForMs = 0, alsoReads = [] } = question;
  const name = `forge-${sha256Of(url).slice(0, 32)}`;
  const earlier = context.derived.read<Answer<T>>(name, "");
  const time = context.host.now.getTime();
  if (earlier && (context.settings.offline || Math.abs(time - earlier.time) < freshForMs))
    return earlier.value;
  if (context.settings.offline) {
    throw new ClydeError("offline", `${project.label} cannot be looked up offline`, {
      hint: "run the command again online",
    });
  }
  const headers = { ...question.headers, ...(earlier?.etag && { "if-none-match": earlier.etag }) };
  const response = await traffic(context).queue(() => request(context, project, { ...question, headers }));
  const isSame = earlier && response.status === 304;
  if (!isSame && response.status !== 200 && !alsoReads.includes(response.status))
    throw refusalOf(context, project, question, response);
  const answer = isSame ? earlier : { value: question.read(response), etag: response.headers.etag };
  context.derived.write(name, "", { ...answer, time });
  return answer.value;
}

/** Whether requests to the project's API carry a login, and so have more than the anonymous rate limit. */
export function hasToken(context: Context, { apiUrl, webUrl }: ForgeProject): boolean {
  return !traffic(context).anonymous.has(webUrl) && loginFor(context, new URL(apiUrl)) !== undefined;
}

async function request(
  context: Context,
  { apiUrl, webUrl }: ForgeProject,
  { url, headers, alsoReads = [] }: ForgeQuery<unknown>,
): Promise<TextResponse> {
  const { limited, anonymous } = traffic(context);
  const isApi = url.startsWith(`${apiUrl}/`);
  const limit = isApi ? limited.get(apiUrl) : undefined;
  if (limit && Date.now() < limit.until) return limit.response;
  const response = await fetchText(context, url, headers, { loginIsOptional: true, final: alsoReads });
  const waitMs = rateLimitOf(response)?.waitMs;
  if (isApi && waitMs) limited.set(apiUrl, { response, until: Date.now() + waitMs });
  if (response.loginRefused) anonymous.add(webUrl);
  return response;
}
