import type { Context } from "../context/context.js";
import type { Resolution } from "../package/resolution.js";
import type { Database } from "../prefix/database.js";
import { warnOfMissingLoader } from "../prefix/missing-loader.js";
import { Ownership } from "../prefix/ownership.js";
import type { StagedPackage } from "../prefix/stage/stage-package.js";
import { StagingArea } from "../prefix/stage/staging-area.js";
import { arrange, type Movements } from "../prefix/transaction/arrange.js";
import { commit } from "../prefix/transaction/commit.js";
import { readJournal, workFolders } from "../prefix/transaction/journal.js";
import { restore } from "../prefix/transaction/restore.js";
import type { Transaction } from "../prefix/transaction/transaction.js";
import type { ClydeError, Failure } from "../system/error.js";
import { removeTree } from "../system/files.js";
import { fetchAndStage } from "./fetch-and-stage.js";
import { runAfterHooks, runBeforeHooks, runTriggers } from "./hooks.js";
import type { ChangeOptions, Committed } from "./outcome.js";
import { changesOf, type Plan, withoutFailed } from "./plan.js";

/** Takes a plan through to its commit. The caller holds the mutex. */
export async function carryOut(
  context: Context,
  database: Database,
  plan: Plan,
  options: ChangeOptions,
): Promise<Committed> {
  const folders = workFolders(context.home);
  const run = new Run(context, database, plan, options);
  try {
    const transaction = await run.prepare();
    context.signal?.throwIfAborted();
    const { failures } = run.plan;
    if (!transaction) return { changes: [], failures };
    const changes = changesOf(database, run.plan);
    options.beforeCommit?.();
    const id = commit(
      context,
      run.ownership,
      transaction,
      { command: options.command, changes },
      run.plan.claims,
    );
    for (const record of transaction.records.values())
      warnOfMissingLoader(context, context.home.prefix, record);
    const touched = [...transaction.removals, ...transaction.puts.map(({ location }) => location)];
    const afterwards = async (free: Context): Promise<Failure[]> => [
      ...(await runAfterHooks(free, changes, run.plan)),
      ...(await runTriggers(free, touched)),
    ];
    return { changes, failures, transaction: id, afterwards };
  } finally {
    run.area.close();
    // With a journal, the work folder is what the next command recovers from.
    if (!readJournal(folders.transaction)) removeTree(context.home.work);
  }
}

/** A plan on its way to a transaction. It loses each package that fails. */
class Run {
  readonly ownership: Ownership;
  readonly area: StagingArea;
  private staged = new Map<string, StagedPackage>();

  constructor(
    private readonly context: Context,
    private readonly database: Database,
    public plan: Plan,
    private readonly options: ChangeOptions,
  ) {
    this.ownership = new Ownership(context, database);
    this.area = new StagingArea(workFolders(context.home).staging);
  }

  /** `undefined` when nothing is left to do. */
  async prepare(): Promise<Transaction | undefined> {
    const { rollbackTo } = this.plan;
    if (rollbackTo === undefined && !(await this.stage())) return undefined;
    if (!this.drop(await runBeforeHooks(this.context, changesOf(this.database, this.plan)))) return undefined;
    if (rollbackTo !== undefined) return restore(this.context, this.ownership, this.area, rollbackTo);
    for (;;) {
      const arrangement = arrange(this.context, this.ownership, this.area, this.movements());
      if ("transaction" in arrangement) return arrangement.transaction;
      if (!this.drop([this.failureOf(arrangement.blocked, arrangement.error)])) return undefined;
    }
  }

  private async stage(): Promise<boolean> {
    const resolutions = [...this.plan.wanted.values()].flatMap(({ resolution }) => resolution ?? []);
    const { staged, errors } = await fetchAndStage(
      this.context,
      this.area,
      resolutions,
      this.options.allOrNothing === true,
    );
    this.staged = staged;
    return this.drop([...errors].map(([name, error]) => this.failureOf(name, error)));
  }

  /** Tells whether to go on. */
  private drop(failures: readonly Failure[]): boolean {
    if (failures.length === 0) return true;
    if (this.options.allOrNothing) {
      this.plan = { ...this.plan, failures };
      return false;
    }
    this.plan = withoutFailed(this.database, this.plan, failures);
    return changesOf(this.database, this.plan).length > 0;
  }

  private failureOf(name: string, error: ClydeError): Failure {
    return { name, error: error.within(`cannot install ${name} ${this.plan.wanted.get(name)?.version}`) };
  }

  private movements(): Movements {
    const wanted = [...this.plan.wanted.values()];
    const isArriving = (item: { resolution?: Resolution }): boolean => item.resolution !== undefined;
    return {
      arrivals: wanted.filter(isArriving).map(({ name }) => this.staged.get(name) as StagedPackage),
      departures: [...this.database.packages.keys()].filter((name) => !this.plan.wanted.has(name)),
      marks: wanted
        .filter((item) => !isArriving(item))
        .map(({ name, origin, depends, provides }) => ({ name, origin, depends, provides })),
      takeOver: this.options.takeOver === true,
    };
  }
}
