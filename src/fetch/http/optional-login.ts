import type { Context } from "../../context/context.js";
import { oncePerCommand } from "../once-per-command.js";
import { discard } from "./exchange.js";
import { statusText } from "./network-error.js";
import { rateLimitOf } from "./rate-limit.js";
import { readText } from "./read-text.js";
import { type Reply, send, type WebRequest } from "./request.js";

/** Each origin whose login was refused, and whether that holds for all its addresses. */
const refusals = oncePerCommand(() => new Map<string, boolean>());

/**
 * Like `send`, but goes on without a forge's login once that is refused, since what is public needs none.
 * If that fails too, the refusal is the answer.
 */
export async function sendWithOptionalLogin(context: Context, request: WebRequest): Promise<Reply> {
  const { origin, host } = request.url;
  const anonymous = async (): Promise<Reply> => ({
    ...(await send(context, { ...request, anonymous: true })),
    loginRefused: true,
  });
  // Repeating a bad token gets the whole address locked out.
  if (refusals(context).get(origin)) return anonymous();
  const first = await send(context, request);
  const { status, credentialSource, message } = first;
  if (!first.loginIsOptional || (status !== 401 && status !== 403)) return first;
  const refusal = { ...first, body: await readText(context, first) };
  if (rateLimitOf({ status, headers: message.headers, text: refusal.body.text })) return refusal;
  const second = await anonymous();
  if (second.status >= 400) {
    discard(second);
    return refusal;
  }
  if (!refusals(context).has(origin)) {
    const reason = `${statusText(status)}${explanationIn(refusal.body.text)}`;
    context.report({
      type: "warning",
      message: `${host} refused ${credentialSource} (${reason}); going on without it`,
    });
  }
  // A 403 comes from one organisation's rules, such as an IP allow list.
  refusals(context).set(origin, status === 401);
  return second;
}

/** The message in an API's error, to follow its status. */
export function explanationIn(text: string): string {
  const message = /"message"\s*:\s*"([^"\\]{1,300})"/.exec(text)?.[1];
  return message ? `: ${message}` : "";
}
