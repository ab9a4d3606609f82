import { Composer, type CST, type Document, Lexer, type LineCounter, Parser } from "yaml";

// The library holds a syntax tree and a document at once, which can take 270 times the size of the text, and
// it composes by recursion. So it is fed token by token, and stopped before either becomes too much.

const MAX_DEPTH = 100;
/** Enough for about 7 MB of a store's releases. */
const MAX_TOKENS = 1_000_000;

const OPTIONS = {
  schema: "failsafe",
  customTags: ["null" as const],
  merge: true,
  // The library compares every key with every other. `repeatedKeys` does this in one pass.
  uniqueKeys: false,
};

export type Refusal = (offset: number, problem: "too-deep" | "too-large" | "two-documents") => Error;

/** One document, whose scalars stay text. Its syntax errors are left in `errors`. */
export function parseBounded(text: string, lines: LineCounter, refusal: Refusal): Document.Parsed {
  const { stackTraceLimit } = Error;
  // The library makes an Error of every flaw and every unknown tag, and their stacks are most of that cost.
  Error.stackTraceLimit = 0;
  try {
    const documents = new Composer(OPTIONS).compose(tokensOf(text, lines, refusal), true, text.length);
    const [document, second] = documents;
    if (second && !document?.errors.length) throw refusal(second.range[0], "two-documents");
    return document as Document.Parsed;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function* tokensOf(text: string, lines: LineCounter, refusal: Refusal): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  let budget = MAX_TOKENS;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    budget -= costOf(lexeme);
    if (budget < 0) throw refusal(parser.offset, "too-large");
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_DEPTH) throw refusal(parser.offset, "too-deep");
  }
  yield* parser.end();
}

/** In tokens. An indicator can open a node. A scalar is joined line by line, and in quotes character by character. */
function costOf(lexeme: string): number {
  if (lexeme.length === 1) return lexeme === " " || lexeme === "\n" ? 1 : 1.5;
  let cost = lexeme[0] === '"' || lexeme[0] === "'" ? 1 + lexeme.length / 8 : 1;
  for (let at = lexeme.indexOf("\n"); at >= 0; at = lexeme.indexOf("\n", at + 1)) cost++;
  return cost;
}
