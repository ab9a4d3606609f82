const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
const GRACE_MS = 2000;

/** Turns Ctrl-C and its kin into an abort, so that a command can tidy up. */
export class Interrupts {
  exitCode: number | undefined;
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  constructor() {
    for (const [name, exitCode] of Object.entries(EXIT_CODES)) {
      process.on(name, () => {
        // A command that runs another program listens too, and passes the signal on.
        if (process.listenerCount(name) > 1) return;
        if (this.exitCode !== undefined) process.exit(exitCode);
        this.exitCode = exitCode;
        this.controller.abort();
        // Leaving abruptly is safe: the next command recovers.
        setTimeout(() => process.exit(exitCode), GRACE_MS).unref();
      });
    }
  }
}
