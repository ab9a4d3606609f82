import type { Context } from "../../context/context.js";
import { fetchText, type TextResponse } from "../../fetch/http/http.js";
import { ClydeError } from "../../system/error.js";
import { sha256Of } from "../../system/sha256.js";
import type { ForgeProject } from "./project.js";
import { refusalOf, tokenVariableOf } from "./refusal.js";

export interface ForgeQuery<T> {
  url: string;
  /** What is missing if the answer is 404; by default, the project. */
  subject?: string;
  headers?: Record<string, string>;
  /** How long an earlier answer stands without asking again. */
  freshForMs?: number;
  /** Statuses besides 200 that `read` can make sense of. */
  alsoReads?: readonly number[];
  read(response: TextResponse): T;
}

interface Answer<T> {
  value: T;
  etag: string | undefined;
  time: number;
}

/** Asks a forge. Answers are kept, so that asking again is conditional and works offline. */
export async function ask<T>(context: Context, project: ForgeProject, question: ForgeQuery<T>): Promise<T> {
  const { url, freshForMs = 0, alsoReads = [] } = question;
  const name = `forge-${sha256Of(url).slice(0, 32)}`;
  const key = tokenVariableOf(context, project) ?? "";
  const earlier = context.derived.read<Answer<T>>(name, key);
  const time = context.host.now.getTime();
  if (earlier && (context.settings.offline || Math.abs(time - earlier.time) < freshForMs))
    return earlier.value;
  if (context.settings.offline) {
    throw new ClydeError("offline", `${project.label} cannot be looked up offline`, {
      hint: "run the command again online",
    });
  }
  const response = await fetchText(context, url, {
    ...question.headers,
    ...(earlier?.etag && { "if-none-match": earlier.etag }),
  });
  if (earlier && response.status === 304) return earlier.value;
  if (response.status !== 200 && !alsoReads.includes(response.status))
    throw refusalOf(context, project, question, response);
  const value = question.read(response);
  context.derived.write(name, key, { value, etag: response.headers.etag, time });
  return value;
}
