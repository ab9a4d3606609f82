import type { Budget } from "./budget.js";
import type { EntryVisitor, ReadOptions } from "./visitor.js";

/** One pass over one asset, as each format's reader gets it. */
export interface Reading {
  options: ReadOptions;
  budget: Budget;
  visit: EntryVisitor;
}

/** A stream of bytes. Whoever takes a chunk may keep it. */
export type Chunks = Iterable<Buffer> | AsyncIterable<Buffer>;
