import { toClydeError } from "../../../system/error.js";
import { deeper, entryFault, memoised } from "./fault.js";
import { findPattern } from "./pattern.js";
import { isInRange } from "./range.js";
import { asList, asText, literalOf, Tokens, withoutPrefix, withoutSuffix } from "./tokens.js";

export interface ExpressionInput {
  Version: string;
  SemVer: string;
  /** What `semver()` tests. */
  subject: string;
}

interface Scope {
  values: ReadonlyMap<string, unknown>;
  subject: string;
  /** Shared by all scopes of one run. Only `any` and `all` can repeat work. */
  budget: { steps: number };
}

type Evaluate = (scope: Scope) => unknown;

const MAX_STEPS = 200;

const COMPARISONS = new Map<string, (left: unknown, right: unknown) => boolean>([
  ["==", (left, right) => left === right],
  ["!=", (left, right) => left !== right],
  ["in", (left, right) => asList(right).includes(left)],
  ["matches", (left, right) => findPattern(asText(right), asText(left)) !== undefined],
  ["contains", (left, right) => asText(left).includes(asText(right))],
  ["startsWith", (left, right) => asText(left).startsWith(asText(right))],
  ["endsWith", (left, right) => asText(left).endsWith(asText(right))],
]);

const FUNCTIONS = new Map<string, (values: unknown[], scope: Scope) => unknown>([
  ["semver", ([range], { subject }) => isInRange(asText(range), subject)],
  ["semverWithVersion", ([range, text]) => isInRange(asText(range), asText(text))],
  ["trimPrefix", ([text, prefix]) => withoutPrefix(asText(text), asText(prefix))],
  ["trimSuffix", ([text, suffix]) => withoutSuffix(asText(text), asText(suffix))],
  ["hasPrefix", ([text, prefix]) => asText(text).startsWith(asText(prefix))],
  ["hasSuffix", ([text, suffix]) => asText(text).endsWith(asText(suffix))],
]);

const compiled = memoised((source) => {
  const tokens = new Tokens(source);
  const evaluate = parseLet(tokens, 0);
  tokens.expectEnd();
  return evaluate;
});

/** Interprets a `version_constraint` or a `version_filter`. */
export function holds(source: string, { Version, SemVer, subject }: ExpressionInput): boolean {
  try {
    const values = new Map(Object.entries({ Version, SemVer }));
    return asTruth(compiled(source)({ values, subject, budget: { steps: MAX_STEPS } }));
  } catch (error) {
    throw toClydeError(error).within(`the expression ${source.trim().slice(0, 200)}`);
  }
}

function parseLet(tokens: Tokens, depth: number): Evaluate {
  if (!tokens.accept("let")) return parseOr(tokens, depth);
  const name = tokens.take();
  tokens.expect("=");
  const value = parseOr(tokens, depth);
  tokens.expect(";");
  const body = parseLet(tokens, deeper(depth));
  return (scope) => body(withValue(scope, name, value(scope)));
}

function parseOr(tokens: Tokens, depth: number): Evaluate {
  const either = parseSeries(tokens, ["or", "||"], () =>
    joined(
      parseSeries(tokens, ["and", "&&"], () => parseComparison(tokens, depth)),
      "every",
    ),
  );
  return joined(either, "some");
}

function parseSeries(tokens: Tokens, separators: string[], parse: () => Evaluate): Evaluate[] {
  const parts = [parse()];
  while (tokens.accept(...separators)) parts.push(parse());
  return parts;
}

function joined(parts: Evaluate[], how: "some" | "every"): Evaluate {
  return parts.length === 1 ? (parts[0] as Evaluate) : (scope) => parts[how]((part) => asTruth(part(scope)));
}

function parseComparison(tokens: Tokens, depth: number): Evaluate {
  const left = parseOperand(tokens, depth);
  const isNegated = tokens.peek() === "not" && COMPARISONS.has(tokens.peek(1) ?? "") && tokens.accept("not");
  const compare = COMPARISONS.get(tokens.peek() ?? "");
  if (!compare) return left;
  tokens.take();
  const right = parseOperand(tokens, depth);
  return (scope) => compare(left(scope), right(scope)) !== isNegated;
}

function parseOperand(tokens: Tokens, outer: number): Evaluate {
  const depth = deeper(outer);
  const word = tokens.take();
  const literal = literalOf(word);
  if (literal !== undefined) return () => literal;
  if (word === "not" || word === "!") {
    // `not TEXT startsWith "x"` is an error in aqua, and can only mean the whole comparison.
    const operand = parseComparison(tokens, depth);
    return (scope) => !asTruth(operand(scope));
  }
  if (word === "(" || word === "{") {
    const inner = parseOr(tokens, depth);
    tokens.expect(word === "(" ? ")" : "}");
    return inner;
  }
  if (word === "[") {
    const items = parseItems(tokens, "]", depth);
    return (scope) => items.map((item) => item(scope));
  }
  if (tokens.accept("(")) return callOf(word, parseItems(tokens, ")", depth));
  return ({ values }) => {
    if (!values.has(word)) throw entryFault(`${word} is unknown`);
    return values.get(word);
  };
}

function parseItems(tokens: Tokens, end: string, depth: number): Evaluate[] {
  const items: Evaluate[] = [];
  while (!tokens.accept(end)) {
    items.push(parseOr(tokens, depth));
    if (tokens.peek() !== end) tokens.expect(",");
  }
  return items;
}

function callOf(name: string, operands: Evaluate[]): Evaluate {
  const [list, test] = operands;
  if ((name === "any" || name === "all") && list && test) {
    return (scope) =>
      asList(list(scope))[name === "any" ? "some" : "every"]((item) => {
        if (--scope.budget.steps < 0) throw entryFault(`it takes over ${MAX_STEPS} steps`);
        return asTruth(test(withValue(scope, "#", item)));
      });
  }
  const call = FUNCTIONS.get(name);
  if (!call) throw entryFault(`the function ${name} is unknown`);
  return (scope) =>
    call(
      operands.map((operand) => operand(scope)),
      scope,
    );
}

function withValue(scope: Scope, name: string, value: unknown): Scope {
  return { ...scope, values: new Map(scope.values).set(name, value) };
}

function asTruth(value: unknown): boolean {
  if (typeof value !== "boolean") throw entryFault("true or false is needed where it has neither");
  return value;
}
