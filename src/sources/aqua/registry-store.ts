import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { platformName } from "../../package/platform/platform.js";
import { fileStamp } from "../../system/derived-file.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import type { LookupOptions } from "../forge/lookup.js";
import type { FoundPackage, Identity } from "../source.js";
import type { PackageSummary, Store, StoreLookup } from "../store/store.js";
import type { RegistryIndex } from "./build-index.js";
import type { RegistryEntry } from "./format/entry.js";
import { listingsNamed, longNameOf, type RegistryListing } from "./listing.js";
import { REGISTRY_FILE } from "./recognise.js";

const MAX_CANDIDATES = 50;
/** How long `show` repeats a list of versions without asking the forge again. */
const SHOWN_FOR_MS = 10 * 60_000;

/** An aqua registry. It says where a tag's files are, and the package's forge says which tags there are. */
export class RegistryStore implements Store {
  private readonly file: string;
  private loaded: { key: string; index: Promise<RegistryIndex> } | undefined;

  constructor(
    private readonly context: Context,
    readonly name: string,
    folder: string,
  ) {
    this.file = join(folder, REGISTRY_FILE);
  }

  async names(): Promise<string[]> {
    return (await this.index()).listings.map(({ name }) => name);
  }

  async fullNames(): Promise<string[]> {
    return (await this.index()).listings.map((listing) => listing.package);
  }

  /** A new release changes nothing here. */
  stampOf(): undefined {
    return undefined;
  }

  async identify(asked: string, installed: LookupOptions["installed"]): Promise<Identity | undefined> {
    const listing = await this.listingOf(asked);
    if (!listing) return undefined;
    // The registry may have renamed the package since it was installed, or have given its name to another.
    for (const [name, { origin }] of installed ?? []) {
      const known = origin.kind === "store" && origin.store === this.name ? origin.package : undefined;
      if (known && (known === listing.package || listing.aliases?.includes(known))) return { name, origin };
    }
    const holder = installed?.get(listing.name)?.origin;
    const isTaken = holder?.kind === "store" && holder.store === this.name;
    return {
      name: isTaken ? longNameOf(listing.package) : listing.name,
      origin: { kind: "store", store: this.name, package: listing.package },
    };
  }

  async load(name: string, lookup?: StoreLookup): Promise<FoundPackage | undefined> {
    // Without an origin it is a dependency, and a short name may well stand for some other tool.
    const listing = lookup?.origin && (await this.listingOf(lookup.origin.package ?? name));
    if (!lookup?.origin || !listing) return undefined;
    const { context } = this;
    const { requirement, options } = lookup;
    const origin = { ...lookup.origin, package: lookup.origin.package ?? listing.package };
    const find = async (): Promise<FoundPackage> => {
      const { registryPackage } = await import("./registry-package.js");
      const entry = await this.entryOf(listing);
      // `show` has something to say without the forge, so it does not wait for one that is down.
      const settings = options.purpose === "show" ? { ...context.settings, retries: 0 } : context.settings;
      return registryPackage(
        { ...context, settings },
        { name, origin, listing, entry, requirement, options },
      );
    };
    if (options.purpose !== "show") return find();
    const period = Math.floor(context.host.now.getTime() / SHOWN_FOR_MS);
    const [memo, key] = [
      `shown/${this.name}/${name}`,
      [this.key(), origin.package, requirement, period].join(),
    ];
    const earlier = context.derived.read<FoundPackage["definition"]>(memo, key);
    const { definition } = earlier ? { definition: earlier } : await find();
    if (!earlier && definition.releases.length > 0) context.derived.write(memo, key, definition);
    return { definition, origin };
  }

  async summaries(): Promise<PackageSummary[]> {
    const { listings, skipped } = await this.index();
    for (const message of skipped) this.context.report({ type: "warning", message });
    return listings;
  }

  private async listingOf(name: string): Promise<RegistryListing | undefined> {
    const candidates = listingsNamed((await this.index()).listings, name);
    if (candidates.length <= 1) return candidates[0];
    const names = candidates.map((candidate) => `${this.name}/${candidate.package}`);
    const more = names.length > MAX_CANDIDATES ? [`and ${names.length - MAX_CANDIDATES} more`] : [];
    const lines = [...names.slice(0, MAX_CANDIDATES), ...more].join("\n  ");
    throw new ClydeError("ambiguous", `${name} may be any of ${names.length} packages:\n  ${lines}`, {
      hint: `give its full name, as in ${names[0]}`,
    });
  }

  private entryOf({ name, package: fullName, position }: RegistryListing): Promise<RegistryEntry> {
    return this.context.derived.remember(`packages/${this.name}/${name}`, this.key(), async () =>
      (await import("./registry-file.js")).readEntry(this.context, this.file, fullName, position),
    );
  }

  private index(): Promise<RegistryIndex> {
    const key = this.key();
    const build = async (): Promise<RegistryIndex> =>
      (await import("./build-index.js")).buildIndex(this.context, this.name, this.file).catch((error) => {
        throw toClydeError(error).within(`cannot read the ${this.name} store`);
      });
    if (this.loaded?.key !== key) {
      const memo = `registry/${this.name}-${platformName(this.context.host.platform)}`;
      this.loaded = { key, index: this.context.derived.remember(memo, key, build) };
    }
    return this.loaded.index;
  }

  private key(): string {
    const { max_yaml_size: size, max_yaml_aliases: aliases } = this.context.settings;
    return `${fileStamp(this.file)}:${size}:${aliases}`;
  }
}
