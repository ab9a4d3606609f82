import type { Context } from "../../context/context.js";
import { oncePerCommand } from "../once-per-command.js";
import { TUNING } from "../tuning.js";

interface Claim {
  size: number;
  grant(): void;
}

/** The connections to one host. Each download has one by right; spare ones go to the largest assets. */
export class HostConnections {
  private open = 0;
  private readonly claims = new Set<Claim>();
  private granting: NodeJS.Timeout | undefined;

  constructor(private readonly limit: number) {}

  async withOwn<T>(work: () => Promise<T>): Promise<T> {
    this.open++;
    try {
      return await work();
    } finally {
      this.open--;
      this.grantSoon();
    }
  }

  /** Runs `work` once a connection is spare, or not at all if `unneeded` comes first. */
  withSpare(size: number, unneeded: AbortSignal, work: () => Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      const claim = { size, grant: () => resolve(this.withOwn(work)) };
      this.claims.add(claim);
      unneeded.addEventListener("abort", () => this.claims.delete(claim) && resolve(), { once: true });
      this.grantSoon();
    });
  }

  private grantSoon(): void {
    if (this.claims.size === 0 || this.granting) return;
    const before = performance.eventLoopUtilization();
    this.granting = setTimeout(() => {
      this.granting = undefined;
      if (performance.eventLoopUtilization(before).utilization > TUNING.busyShare) this.grantSoon();
      else this.grant();
    }, TUNING.grantDelayMs);
  }

  private grant(): void {
    for (const claim of [...this.claims].sort((a, b) => b.size - a.size)) {
      if (this.open >= this.limit) return;
      this.claims.delete(claim);
      claim.grant();
    }
  }
}

const hostsOf = oncePerCommand(() => new Map<string, HostConnections>());

export function connectionsTo(context: Context, { host }: URL): HostConnections {
  const hosts = hostsOf(context);
  const allowed = Math.floor(context.settings.parallel_downloads * TUNING.connectionsPerDownload);
  const connections = hosts.get(host) ?? new HostConnections(Math.min(allowed, TUNING.connectionsPerHost));
  hosts.set(host, connections);
  return connections;
}
