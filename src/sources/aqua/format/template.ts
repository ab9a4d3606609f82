import { toClydeError } from "../../../system/error.js";
import { bounded, deeper, entryFault, memoised } from "./fault.js";
import { TEMPLATE_FUNCTIONS } from "./template-functions.js";
import { literalOf, Tokens } from "./tokens.js";

export type TemplateValues = Readonly<Record<string, unknown>>;

type Evaluate = (values: TemplateValues) => unknown;
/** Plain text, or the words of an action. */
type Piece = string | Tokens;

const compiled = memoised((template) => {
  const pieces = piecesOf(template);
  const render = parseBlock(pieces, 0);
  if (pieces.length > 0) throw entryFault("it has an else or an end without an if");
  return render;
});

/** Interprets the part of Go's `text/template` that registries use. It has no loops, so its length bounds its time. */
export function renderTemplate(template: string, values: TemplateValues): string {
  try {
    return compiled(template)(values) as string;
  } catch (error) {
    throw toClydeError(error).within(`the template ${template.slice(0, 200)}`);
  }
}

function piecesOf(template: string): Piece[] {
  const trimmed = template.replace(/\s*\{\{-\s/g, "{{").replace(/\s-\}\}\s*/g, "}}");
  return trimmed.split(/\{\{(.*?)\}\}/s).map((text, index) => {
    if (index % 2 === 1) return new Tokens(text);
    if (text.includes("{{")) throw entryFault("}} is missing");
    return text;
  });
}

/** Takes pieces up to an `else` or an `end`. */
function parseBlock(pieces: Piece[], depth: number): Evaluate {
  const parts: Evaluate[] = [];
  for (let piece = pieces[0]; piece !== undefined; piece = pieces[0]) {
    if (typeof piece !== "string" && ["else", "end"].includes(piece.peek() ?? "")) break;
    pieces.shift();
    if (typeof piece === "string") parts.push(() => piece);
    else parts.push(piece.accept("if") ? parseIf(piece, pieces, deeper(depth)) : parseAction(piece));
  }
  return (values) => bounded(parts.map((part) => printed(part(values))).join(""));
}

function parseIf(tokens: Tokens, pieces: Piece[], depth: number): Evaluate {
  const test = parseAction(tokens);
  const then = parseBlock(pieces, depth);
  const closer = pieces.shift() as Tokens | undefined;
  const hasElse = closer?.accept("else");
  const isChained = hasElse && closer?.accept("if");
  let otherwise: Evaluate = () => "";
  if (closer && isChained) otherwise = parseIf(closer, pieces, deeper(depth));
  else {
    if (hasElse) otherwise = parseBlock(pieces, depth);
    const end = hasElse ? (pieces.shift() as Tokens | undefined) : closer;
    if (!end?.accept("end")) throw entryFault("an if has no end");
  }
  return (values) => (test(values) ? then : otherwise)(values);
}

function parseAction(tokens: Tokens): Evaluate {
  const evaluate = parsePipeline(tokens, 0);
  tokens.expectEnd();
  return evaluate;
}

function parsePipeline(tokens: Tokens, depth: number): Evaluate {
  const isCall = /^[A-Za-z]/.test(tokens.peek() ?? "") && literalOf(tokens.peek() ?? "") === undefined;
  let evaluate = isCall ? parseCall(tokens, [], depth) : parseOperand(tokens, depth);
  while (tokens.accept("|")) evaluate = parseCall(tokens, [evaluate], depth);
  return evaluate;
}

function parseCall(tokens: Tokens, piped: Evaluate[], depth: number): Evaluate {
  const name = tokens.take();
  const call = TEMPLATE_FUNCTIONS.get(name);
  if (!call) throw entryFault(`the function ${name} is unknown`);
  const operands: Evaluate[] = [];
  while (![undefined, "|", ")"].includes(tokens.peek())) operands.push(parseOperand(tokens, depth));
  operands.push(...piped);
  return (values) => {
    const result = call(...operands.map((operand) => operand(values)));
    return typeof result === "string" ? bounded(result) : result;
  };
}

function parseOperand(tokens: Tokens, depth: number): Evaluate {
  const word = tokens.take();
  const literal = literalOf(word);
  if (literal !== undefined) return () => literal;
  if (word.startsWith(".")) return fieldOf((values) => values, word);
  if (word !== "(") throw entryFault(`${word} is out of place`);
  const inner = parsePipeline(tokens, deeper(depth));
  tokens.expect(")");
  return tokens.touchesPrevious() && tokens.peek()?.startsWith(".") ? fieldOf(inner, tokens.take()) : inner;
}

function fieldOf(holder: Evaluate, path: string): Evaluate {
  const keys = path.slice(1).split(".");
  return (values) =>
    keys.reduce((value, key) => {
      if (typeof value !== "object" || value === null || !Object.hasOwn(value, key))
        throw entryFault(`${path} has no value`);
      return (value as TemplateValues)[key];
    }, holder(values));
}

function printed(value: unknown): string {
  if (typeof value === "object") throw entryFault("it prints a value that is not text");
  return String(value);
}
