import { RE2JS } from "re2js";
import { messageOf } from "../../../system/error.js";
import { entryFault, memoised } from "./fault.js";

/** Counted repeats multiply a short pattern, and matching takes time in proportion. */
const MAX_INSTRUCTIONS = 2000;

// Go's syntax, and linear time: a registry's pattern could keep a backtracking RegExp busy for ever.
const compiled = memoised((pattern) => {
  try {
    const expression = RE2JS.compile(pattern);
    if (expression.programSize() <= MAX_INSTRUCTIONS) return expression;
  } catch (error) {
    throw entryFault(`the pattern ${pattern} is faulty: ${messageOf(error)}`);
  }
  throw entryFault(`the pattern ${pattern} is too large`);
});

/** A group of the first match, the whole of it by default. */
export function findPattern(pattern: string, text: string, group = 0): string | undefined {
  const matcher = compiled(pattern).matcher(text);
  return matcher.find() && group <= matcher.groupCount() ? (matcher.group(group) ?? undefined) : undefined;
}
