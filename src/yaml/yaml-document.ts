import * as v from "valibot";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, visit } from "yaml";
import { ClydeError, type ErrorCode, messageOf } from "../system/error.js";
import { parseBounded, type Refusal } from "./parse-bounded.js";
import { surveyOf, type YamlSurvey } from "./survey.js";

export type KeyPath = readonly (string | number)[];

export interface YamlProblem {
  path: KeyPath;
  message: string;
}

/** What aliases may add, for each one that the limit allows. */
const SIZE_PER_ALIAS = 16 * 1024;

const SYNTAX_HINT = "fix the YAML syntax at that place";

const REFUSALS: Record<Parameters<Refusal>[1], [message: string, hint: string, code: ErrorCode]> = {
  "too-deep": ["the YAML is nested too deeply", "look for brackets that are never closed", "limit"],
  "too-large": [
    "the YAML holds too many items to read",
    "shorten the file, such as by dropping old releases",
    "limit",
  ],
  "two-documents": ["a second YAML document starts here", "keep one document in the file", "invalid-file"],
};

/** YAML whose scalars stay as written, so that 1.10 is never 1.1, and whose errors name a line and column. */
export class YamlDocument {
  readonly document: Document.Parsed;
  readonly warnings: string[] = [];
  private readonly lines = new LineCounter();
  private readonly survey: YamlSurvey;

  constructor(
    text: string,
    readonly file: string,
    private readonly maxAliases: number,
    options: { repeatedKeys?: "warn" } = {},
  ) {
    this.document = parseBounded(text, this.lines, (offset, problem) =>
      this.errorAtOffset(offset, ...REFUSALS[problem]),
    );
    this.refuseLookalikes(text);
    const [error] = this.document.errors;
    if (error) throw this.errorAtOffset(error.pos[0], error.message, SYNTAX_HINT);
    this.survey = surveyOf(this.document);
    const [repeat, ...others] = this.survey.repeatedKeys;
    if (!repeat) return;
    if (!options.repeatedKeys)
      throw this.errorAtOffset(repeat.offset, "Map keys must be unique", SYNTAX_HINT);
    const more = others.length > 0 ? ` (and ${others.length} more)` : "";
    this.warnings.push(
      `${this.placeOf(repeat.offset)}: the key "${repeat.key}" is repeated${more}; the last counts`,
    );
  }

  data(): unknown {
    const { aliasCount, aliasedSize, unknownAlias } = this.survey;
    if (unknownAlias) {
      const hint = "define the anchor first, or quote a value that starts with *";
      throw this.errorAtOffset(unknownAlias.range?.[0] ?? 0, `unknown alias *${unknownAlias.source}`, hint);
    }
    if (aliasCount > this.maxAliases || aliasedSize > this.maxAliases * SIZE_PER_ALIAS)
      throw this.tooManyAliases();
    try {
      return this.document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw this.errorAtOffset(0, messageOf(error), "fix the YAML");
    }
  }

  /** The data in the schema's shape, or an error at the first place that does not fit. */
  validated<Schema extends v.GenericSchema>(
    schema: Schema,
    hint: string,
    data = this.data(),
  ): v.InferOutput<Schema> {
    const result = v.safeParse(schema, data);
    if (result.success) return result.output;
    const { path, message } = problemOf(result.issues[0]);
    throw this.errorAt(path, message, hint);
  }

  /** Where a key is, or its nearest parent that exists. */
  locate(path: KeyPath): { line: number; col: number } {
    return this.lines.linePos(this.offsetOf(path));
  }

  errorAt(path: KeyPath, message: string, hint: string): ClydeError {
    return this.errorAtOffset(
      this.offsetOf(path),
      path.length > 0 ? `${path.join(".")}: ${message}` : message,
      hint,
    );
  }

  /** YAML reads these as part of a key, and would then complain of something else. */
  private refuseLookalikes(text: string): void {
    const isJson = this.file.toLowerCase().endsWith(".json");
    if (!isJson && !text.includes("\u00a0")) return;
    const suspect = isJson ? /(?<!\S)\/[/*]|^[ \t]*\u00a0/gm : /^[ \t]*(?:- +)*(?:-|[\w./-]+:)?\u00a0/gm;
    const suspects = [...text.matchAll(suspect)];
    if (suspects.length === 0) return;
    const quoted = new Uint8Array(text.length);
    visit(this.document, {
      Scalar: (_, { type, range }) => void (type !== "PLAIN" && range && quoted.fill(1, range[0], range[1])),
    });
    for (const { 0: found, index } of suspects) {
      const offset = index + found.length - 1;
      if (quoted[offset]) continue;
      throw found.endsWith("\u00a0")
        ? this.errorAtOffset(
            offset,
            "a no-break space (U+00A0) stands where YAML needs a plain one",
            "use plain spaces; text copied from a web page often has these",
          )
        : this.errorAtOffset(
            index,
            "JSON has no comments",
            "remove it, or use a YAML file, where # starts one",
          );
    }
  }

  private offsetOf(path: KeyPath): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.findLast((item) => isScalar(item.key) && item.key.value === key)
        : undefined;
      const place = isSeq(node) ? node.items[Number(key)] : pair?.key;
      if (!isNode(place)) break;
      offset = place.range?.[0] ?? offset;
      node = pair ? pair.value : place;
    }
    return offset;
  }

  private placeOf(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.file}:${line}:${col}`;
  }

  private errorAtOffset(
    offset: number,
    message: string,
    hint: string,
    code: ErrorCode = "invalid-file",
  ): ClydeError {
    return new ClydeError(code, `${this.placeOf(offset)}: ${message}`, { hint });
  }

  private tooManyAliases(): ClydeError {
    const size = `${this.maxAliases * SIZE_PER_ALIAS} bytes through them`;
    return new ClydeError(
      "limit",
      `${this.file} expands more than ${this.maxAliases} YAML aliases, or ${size}`,
      {
        hint: "if you trust the file, raise CLYDE_MAX_YAML_ALIASES",
      },
    );
  }
}

/** For a union, the problem of the alternative that matched furthest. */
export function problemOf(issue: v.BaseIssue<unknown>): YamlProblem {
  const path = (issue.path ?? []).map(({ key }) => key as string | number);
  const [deepest] = (issue.issues ?? []).map(problemOf).sort((a, b) => b.path.length - a.path.length);
  if (deepest?.path.length) return { path: [...path, ...deepest.path], message: deepest.message };
  if (issue.input === undefined) return { path, message: "is missing" };
  const expected = { string: "text", array: "a list", object: "a mapping", record: "a mapping" }[issue.type];
  return { path, message: expected ? `must be ${expected}` : issue.message };
}
