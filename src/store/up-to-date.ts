import type { Context } from "../context/context.js";
import type { Origin } from "../package/resolution.js";
import { fileStamp } from "../system/derived-file.js";
import type { Store } from "./store.js";

const INDEX_NAME = "up-to-date";

/** Remembers which package files offered nothing newer, so that an idle `upgrade` need not read them again. */
export class UpToDate {
  private readonly key: string;
  private readonly stamps: Map<string, string>;
  private changed = false;

  constructor(
    private readonly context: Context,
    private readonly stores: readonly Store[],
  ) {
    this.key = JSON.stringify([fileStamp(context.home.database), context.host.platform]);
    this.stamps = new Map(context.derived.read<[string, string][]>(INDEX_NAME, this.key));
  }

  /** Skips `check` if it found the package current before, and neither its file nor the database has changed since. */
  async unlessKnown(
    name: string,
    origin: Origin,
    check: () => Promise<"current" | undefined>,
  ): Promise<void> {
    const store = this.stores.find((candidate) => origin.kind === "store" && candidate.name === origin.store);
    const stamp = store?.stampOf(name);
    if (stamp !== undefined && this.stamps.get(name) === stamp) return;
    if ((await check()) !== "current" || stamp === undefined) return;
    this.stamps.set(name, stamp);
    this.changed = true;
  }

  save(): void {
    if (this.changed) this.context.derived.write(INDEX_NAME, this.key, [...this.stamps]);
  }
}
