import type { Context } from "../context/context.js";
import type { ChangeSummary } from "../prefix/transaction/transaction.js";
import type { Failure } from "../system/error.js";

export interface ChangeOptions {
  /** The command's name, for the history. */
  command: string;
  dryRun?: boolean | undefined;
  /** One failure stops every change. Otherwise the other packages go ahead. */
  allOrNothing?: boolean | undefined;
  takeOver?: boolean | undefined;
  /** Make the home if there is none. */
  createsHome?: boolean | undefined;
  /** The manifest whose claims the plan is going to replace. */
  syncing?: string | undefined;
  /** Runs when all is staged and checked. If it throws, the prefix stays as it is. */
  beforeCommit?: (() => void) | undefined;
}

export interface Outcome {
  changes: ChangeSummary[];
  failures: readonly Failure[];
  dryRun: boolean;
  /** The history entry, when something was committed. */
  transaction?: number;
}

export interface Committed extends Omit<Outcome, "dryRun"> {
  /** What remains to do once the mutex is released. */
  afterwards?(context: Context): Promise<Failure[]>;
}
