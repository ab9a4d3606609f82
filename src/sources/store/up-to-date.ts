import type { Context } from "../../context/context.js";
import type { Origin } from "../../package/resolution.js";
import { fileStamp } from "../../system/derived-file.js";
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

  /** Whether the package was found current, and neither its file nor the database has changed since. */
  isKnown(name: string, origin: Origin): boolean {
    return this.stamps.has(name) && this.stamps.get(name) === this.stampOf(name, origin);
  }

  async unlessKnown(
    name: string,
    origin: Origin,
    check: () => Promise<"current" | undefined>,
  ): Promise<void> {
    if (this.isKnown(name, origin)) return;
    const stamp = this.stampOf(name, origin);
    if ((await check()) !== "current" || stamp === undefined) return;
    this.stamps.set(name, stamp);
    this.changed = true;
  }

  save(): void {
    if (this.changed) this.context.derived.write(INDEX_NAME, this.key, [...this.stamps]);
  }

  private stampOf(name: string, origin: Origin): string | undefined {
    return origin.kind === "store"
      ? this.stores.find((store) => store.name === origin.store)?.stampOf(name)
      : undefined;
  }
}
