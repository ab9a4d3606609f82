import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Context } from "../../context/context.js";
import type { Resolution } from "../../package/resolution.js";
import type { StagedPackage } from "../../prefix/stage/stage-package.js";
import type { StagingArea } from "../../prefix/stage/staging-area.js";
import { ClydeError } from "../../system/error.js";
import { threadSource } from "../../system/program.js";
import type { StagingJob, StagingReply } from "./staging-thread.js";

/** More would mostly wait for the disk, and each costs memory. */
const MOST_THREADS = 4;

/** Decodes, hashes and writes on other threads, which leaves this one to the downloads. */
export class StagingThreads {
  private readonly size = Math.min(availableParallelism(), MOST_THREADS);
  private readonly waiting: { assetSize: number; start(): void }[] = [];
  private running = 0;
  private readonly all: Worker[] = [];
  private readonly idle: Worker[] = [];

  constructor(
    private readonly context: Context,
    private readonly area: StagingArea,
  ) {}

  get started(): boolean {
    return this.all.length > 0;
  }

  /** Starts threads ahead of their work, since each takes as long to start as Node itself. */
  prepare(jobs: number): void {
    while (this.all.length < Math.min(jobs, this.size)) this.idle.push(this.start());
  }

  /** The largest waiting asset goes first, because it decides when the whole is done. */
  async stage(resolution: Resolution, file: string, assetSize: number): Promise<StagedPackage> {
    if (this.running < this.size) this.running++;
    else await new Promise<void>((start) => this.waiting.push({ assetSize, start }));
    try {
      return await this.onThread(resolution, file);
    } finally {
      const next = this.waiting.sort((a, b) => a.assetSize - b.assetSize).pop();
      if (next) next.start();
      else this.running--;
    }
  }

  /** Once this settles, no thread writes to the staging area. */
  async close(): Promise<void> {
    await Promise.all(
      this.all.map((thread) => {
        const ended = thread.terminate();
        return this.idle.includes(thread) ? undefined : ended;
      }),
    );
  }

  private async onThread(resolution: Resolution, file: string): Promise<StagedPackage> {
    const { settings, host, signal } = this.context;
    signal?.throwIfAborted();
    const thread = this.idle.shift() ?? this.start();
    const context = { settings, host: { env: { ...host.env } }, signal: undefined };
    thread.postMessage({ context, area: this.area.share(), resolution, file } satisfies StagingJob);
    const [reply] = (await once(thread, "message", { signal })) as [StagingReply];
    this.idle.push(thread);
    if ("staged" in reply) return reply.staged;
    throw new ClydeError(reply.code, reply.message, reply);
  }

  private start(): Worker {
    // With `stdout` and `stderr` set, Node does not load this process's own streams to forward them.
    const thread = new Worker(threadSource(), { eval: true, execArgv: [], stdout: true, stderr: true });
    // One that fails while idle is dropped; its successor then fails where a job can report it.
    thread.on("error", () => this.idle.includes(thread) && this.idle.splice(this.idle.indexOf(thread), 1));
    this.all.push(thread);
    return thread;
  }
}
