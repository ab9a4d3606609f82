// The entry point of a thread that stages one package at a time.
import { parentPort } from "node:worker_threads";
import type { ReadingContext } from "../../archive/read-options.js";
import type { Resolution } from "../../package/resolution.js";
import { type StagedPackage, stagePackage } from "../../prefix/stage/stage-package.js";
import { StagingArea } from "../../prefix/stage/staging-area.js";
import { type ClydeError, toClydeError } from "../../system/error.js";

export interface StagingJob {
  context: ReadingContext;
  area: ConstructorParameters<typeof StagingArea>;
  resolution: Resolution;
  file: string;
}

/** An error loses its class and fields between threads, so they travel as data. */
export type StagingReply =
  { staged: StagedPackage } | Pick<ClydeError, "code" | "message" | "hint" | "cause">;

async function stage(job: StagingJob): Promise<StagingReply> {
  const area = new StagingArea(...job.area);
  try {
    return { staged: await stagePackage(job.context, area, job.resolution, job.file) };
  } catch (error) {
    const { code, message, hint, cause } = toClydeError(error);
    return { code, message, hint, cause };
  } finally {
    area.close();
  }
}

parentPort?.on("message", async (job: StagingJob) => parentPort?.postMessage(await stage(job)));
