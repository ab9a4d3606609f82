import type { Budget } from "./budget.js";
import type { EntryVisitor, ReadOptions } from "./visitor.js";

/** One pass over one asset, as each format's reader gets it. */
export interface Reading {
  options: ReadOptions;
  budget: Budget;
  visit: EntryVisitor;
}

/** A stream of bytes. A chunk may be overwritten once the next is asked for. */
export type Chunks = Iterable<Buffer> | AsyncIterable<Buffer>;
