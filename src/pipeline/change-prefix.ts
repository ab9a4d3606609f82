import { existsSync } from "node:fs";
import type { Context } from "../context/context.js";
import { withCurrentClaims } from "../prefix/current-claims.js";
import { type Database, EMPTY_DATABASE, hasDatabase, readDatabase } from "../prefix/database.js";
import { readSettledDatabase, takeHomeMutex } from "../prefix/home/home-mutex.js";
import { type ClydeError, isReadOnly, toClydeError } from "../system/error.js";
import type { ChangeOptions, Committed, Outcome } from "./outcome.js";
import { changesOf, type Plan } from "./plan.js";

/** The one way to change a prefix: `open`, `commit` a plan, `close` whatever happened, and then `finish`. */
export class PrefixChange {
  /** With the manifests' claims as they are now. */
  database: Database = EMPTY_DATABASE;
  private release: (() => void) | undefined;
  private readOnly: ClydeError | undefined;
  private createdHome = false;
  private committed: Committed = { changes: [], failures: [] };

  constructor(
    /** It holds the mutex between `open` and `close`, unless nothing can be written. */
    public context: Context,
    private readonly options: ChangeOptions,
  ) {}

  async open(): Promise<void> {
    const { dryRun, createsHome, syncing } = this.options;
    const { home } = this.context;
    readSettledDatabase(this.context);
    if (!dryRun && (createsHome || existsSync(home.root))) {
      this.release = await takeHomeMutex(this.context).catch((error) => {
        // A home that cannot be written will do, if it turns out that nothing has to change.
        this.readOnly = toClydeError(error);
        if (!isReadOnly(this.readOnly.cause) || !hasDatabase(home)) throw error;
        return undefined;
      });
    }
    if (this.release) this.context = { ...this.context, holdsMutex: true };
    if (this.release && createsHome && !hasDatabase(home))
      this.createdHome = (await import("../prefix/home/create-home.js")).ensureHome(this.context);
    this.database = await withCurrentClaims(this.context, readDatabase(home), syncing);
  }

  /** Fetches, stages and commits. Tells whether the prefix is now as planned, whether or not it had to change. */
  async commit(plan: Plan): Promise<boolean> {
    const { failures } = plan;
    const changes = this.options.allOrNothing && failures.length > 0 ? [] : changesOf(this.database, plan);
    const hasWork = changes.length > 0 || plan.rollbackTo !== undefined;
    if (hasWork && this.readOnly) throw this.readOnly;
    this.committed =
      hasWork && this.release
        ? await (await import("./carry-out.js")).carryOut(this.context, this.database, plan, this.options)
        : { changes, failures };
    if (hasWork && this.release)
      (await import("../prefix/package-variables.js")).refreshPackageVariables(this.context);
    return !this.options.dryRun && this.committed.failures.length === 0;
  }

  async close(): Promise<void> {
    this.release?.();
    this.context = { ...this.context, holdsMutex: false };
    if (this.createdHome) (await import("../prefix/home/create-home.js")).announceHome(this.context);
  }

  /** Outside the mutex, so that an "after" hook may run clyde. */
  async finish(): Promise<Outcome> {
    const { afterwards, failures, ...rest } = this.committed;
    const late = (await afterwards?.(this.context)) ?? [];
    return { ...rest, failures: [...failures, ...late], dryRun: this.options.dryRun === true };
  }
}

/** For a command whose only work under the mutex is to plan. */
export async function changePrefix(
  context: Context,
  options: ChangeOptions,
  planner: (database: Database, context: Context) => Promise<Plan>,
): Promise<Outcome> {
  const change = new PrefixChange(context, options);
  try {
    await change.open();
    await change.commit(await planner(change.database, change.context));
  } finally {
    await change.close();
  }
  return change.finish();
}
