import type { Context } from "../../../context/context.js";
import { toClydeError } from "../../../system/error.js";

/** A problem stops something from working. A warning is worth knowing, and may be intended. */
export type Finding =
  | { status: "ok"; message: string; fix: null }
  | { status: "warning" | "problem"; message: string; fix: string };

export type Check = (context: Context) => Finding[] | Promise<Finding[]>;

export const ok = (message: string): Finding => ({ status: "ok", message, fix: null });
export const warning = (message: string, fix: string): Finding => ({ status: "warning", message, fix });
export const problem = (message: string, fix: string): Finding => ({ status: "problem", message, fix });

/** An error that stops the check is itself a problem, and its hint the fix. */
export async function findingsOf(context: Context, check: Check): Promise<Finding[]> {
  try {
    return await check(context);
  } catch (error) {
    context.signal?.throwIfAborted();
    const { message, hint } = toClydeError(error);
    return [problem(message, hint)];
  }
}

export function orElse(findings: Finding[], allIsWell: string): Finding[] {
  return findings.length > 0 ? findings : [ok(allIsWell)];
}

/** The first few of a list that may be long. */
export function someOf(items: readonly string[]): string {
  return items.length > 4 ? `${items.slice(0, 3).join(", ")} and ${items.length - 3} more` : items.join(", ");
}
