import { ClydeError } from "../../../system/error.js";

/** Of a template, an expression or a pattern, and of every text that one of them makes. */
const MAX_LENGTH = 4096;
const MAX_DEPTH = 32;

export function entryFault(message: string): ClydeError {
  return new ClydeError("invalid-file", message, {
    hint: "run `clyde update`; if that does not help, tell the registry's maintainers, or update clyde",
  });
}

export function bounded(text: string): string {
  if (text.length > MAX_LENGTH) throw entryFault(`a text is over ${MAX_LENGTH} characters long`);
  return text;
}

export function deeper(depth: number): number {
  if (depth >= MAX_DEPTH) throw entryFault(`it nests over ${MAX_DEPTH} levels deep`);
  return depth + 1;
}

/** The same few sources are met for every release and platform, so each is compiled once. */
export function memoised<T>(compile: (source: string) => T): (source: string) => T {
  const compiled = new Map<string, T>();
  return (source) => {
    if (!compiled.has(source)) compiled.set(source, compile(bounded(source)));
    return compiled.get(source) as T;
  };
}
