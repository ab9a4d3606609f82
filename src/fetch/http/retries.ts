import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../context/context.js";
import { TUNING } from "../tuning.js";
import { NetworkError } from "./network-error.js";

const NOTICEABLE_MS = 2000;

/** Counts failures in a row, and waits between tries. */
export class Retries {
  private failures = 0;

  constructor(
    private readonly context: Context,
    private readonly patienceMs: number,
  ) {}

  /** A download that advances between failures is worth any number of tries. */
  forgive(): void {
    this.failures = 0;
  }

  allows(error: unknown): error is NetworkError {
    if (!(error instanceof NetworkError) || this.failures >= this.context.settings.retries) return false;
    return error.details.transient === true && (error.details.retryAfterMs ?? 0) <= this.patienceMs;
  }

  async wait({ message, details }: NetworkError): Promise<void> {
    const ceiling = Math.min(TUNING.firstBackoffMs * 2 ** this.failures++, TUNING.maxBackoffMs);
    // The jitter keeps a fleet that failed together from coming back together.
    const delay = Math.max(details.retryAfterMs ?? 0, ceiling * (0.5 + Math.random() / 2));
    this.context.report({
      type: delay >= NOTICEABLE_MS ? "notice" : "detail",
      message: `${message}; trying again in ${(delay / 1000).toFixed(1)} s`,
    });
    await sleep(delay, undefined, { signal: this.context.signal });
  }
}
