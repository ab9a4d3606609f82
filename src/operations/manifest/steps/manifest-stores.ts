import { mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type Context, inHome } from "../../../context/context.js";
import type { Manifest } from "../../../manifest/manifest.js";
import type { PackageLocator } from "../../../package/request.js";
import type { CatalogOptions, Identity } from "../../../sources/catalog.js";
import { Catalog } from "../../../sources/catalog.js";
import type { LookupOptions } from "../../../sources/forge/lookup.js";
import type { Source } from "../../../sources/source.js";
import {
  declareStore,
  ensureStore,
  isStoreReady,
  type StoreRequest,
} from "../../../sources/store/add-store.js";
import { defaultStores, needsDefaultStores } from "../../../sources/store/default-stores.js";
import { requireTrustedStores, signersOf } from "../../../sources/store/signers.js";
import type { Store } from "../../../sources/store/store.js";
import {
  isPresent,
  openStore,
  openStores,
  readStoreList,
  type StoreEntry,
} from "../../../sources/store/store-list.js";
import { isSameStoreUrl, locateStore } from "../../../sources/store/store-url.js";
import { toClydeError } from "../../../system/error.js";
import { removeTree } from "../../../system/files.js";

/** A manifest's stores, which are cloned only when a package must be looked up in them. */
export class ManifestStores {
  private readonly requests: StoreRequest[];
  /** The default stores that a lookup has called for. */
  private readonly defaults: StoreRequest[] = [];
  private catalog: Promise<Catalog> | undefined;
  /** Stores that this command has cloned or refreshed. */
  private readonly fresh = new Set<string>();
  private scratch: Context | undefined;

  constructor(
    private readonly context: Context,
    private readonly manifest: Manifest,
    /** The user's home, which is another one when the manifest has its own. */
    private readonly user: Context,
  ) {
    this.requests = manifest.stores.map(({ name, url, ref }) =>
      this.withSigners({ name, url: locateStore(context, url, dirname(manifest.file)).address, ref }),
    );
    // A name that stands for another URL is an error even when the lock is complete.
    this.pending();
  }

  source(lookup: LookupOptions, purpose: CatalogOptions["purpose"] = "lock"): Source {
    const { context } = this;
    const options = { ...lookup, purpose, dryRun: !context.holdsMutex };
    const elsewhere = new Catalog(context, { ...options, stores: [] });
    const inStores = new Map<Catalog, Catalog>();
    const catalogOf = async (
      name: string,
      store: string | undefined,
      requirement: string,
    ): Promise<Catalog> => {
      const opened = await this.catalogFor(name, store, requirement);
      if (!inStores.has(opened))
        inStores.set(opened, new Catalog(context, { ...options, stores: opened.stores }));
      return inStores.get(opened) as Catalog;
    };
    return {
      find: async (name, origin, requirement) => {
        const catalog =
          origin && origin.kind !== "store" ? elsewhere : await catalogOf(name, origin?.store, requirement);
        return catalog.find(name, origin, requirement);
      },
      providersOf: async (name) => (await this.catalogFor(name, undefined)).providersOf(name),
    };
  }

  /** `undefined` for a name that no store has, which is for the resolver to explain. */
  async identify(
    locator: Extract<PackageLocator, { kind: "store" }>,
    requirement: string,
    installed: LookupOptions["installed"],
  ): Promise<Identity | undefined> {
    // What is installed from a forge or a file needs no store to say what it is.
    if (locator.store === undefined && (installed?.get(locator.name)?.origin.kind ?? "store") !== "store")
      return undefined;
    const catalog = await this.catalogFor(locator.name, locator.store, requirement);
    const identity = await new Catalog(this.context, { stores: catalog.stores, installed })
      .identify(locator)
      .catch((error) => {
        if (toClydeError(error).code !== "not-found") throw error;
      });
    if (identity || !(await this.refresh())) return identity ?? undefined;
    return this.identify(locator, requirement, installed);
  }

  /** Fetches the stores that were cloned before this command, and tells whether any of them moved. */
  async refresh(): Promise<boolean> {
    if (!this.context.holdsMutex || this.context.settings.offline) return false;
    const moved = [await this.update(this.context, readStoreList(this.context))];
    moved.push(await this.update(this.user, this.usersStores()));
    return moved.includes(true);
  }

  /**
   * For other commands' sake, lists the stores that the lock did without, and clones them if allowed. It tries
   * only once, so that a store that is gone does not slow every sync; `clyde update` tries again.
   */
  async makeAvailable(mayClone: boolean): Promise<void> {
    const { context } = this;
    const absent = readStoreList(context).filter((entry) => !isPresent(context, entry));
    for (const request of this.pending()) {
      if (absent.some(({ name }) => name === request.name)) continue;
      try {
        declareStore(context, request);
        if (mayClone) await ensureStore(context, request);
      } catch (error) {
        context.signal?.throwIfAborted();
        const message = `the ${request.name} store is not available, but the lock is enough: ${toClydeError(error).message}`;
        context.report({ type: mayClone ? "warning" : "detail", message });
      }
    }
  }

  close(): void {
    if (this.scratch) removeTree(this.scratch.home.root);
  }

  private async update(context: Context, entries: readonly StoreEntry[]): Promise<boolean> {
    const names = entries
      .filter((entry) => entry.kind === "git" && isPresent(context, entry) && !this.fresh.has(entry.name))
      .map(({ name }) => name);
    if (names.length === 0) return false;
    for (const name of names) this.fresh.add(name);
    const { update } = await import("../../stores/update.js");
    const { stores, failures } = await update(context, names);
    for (const { error } of failures) context.report({ type: "warning", message: error.message });
    return stores.some(({ status }) => status === "updated");
  }

  /** Those that a manifest with a place of its own takes from the user's home. */
  private usersStores(): StoreEntry[] {
    const { context, user } = this;
    if (context.home.root === user.home.root) return [];
    const taken = [...this.requests, ...readStoreList(context)].map(({ name }) => name);
    return readStoreList(user).filter(({ name }) => !taken.includes(name));
  }

  /** A manifest must not shed the user's keys for a store by cloning it under another name, or into another home. */
  private withSigners(request: StoreRequest): StoreRequest {
    const { context, user } = this;
    const { url } = locateStore(context, request.url);
    const signed = readStoreList(user).filter(
      (entry) => isSameStoreUrl(entry.url, url) && signersOf(user, entry).length > 0,
    );
    const hasOwn = context.home.root === user.home.root && signed.some(({ name }) => name === request.name);
    return signed[0] && !hasOwn ? { ...request, signers: signersOf(user, signed[0]) } : request;
  }

  private pending(): StoreRequest[] {
    return this.requests.filter((request) => {
      try {
        return !isStoreReady(this.context, request);
      } catch (error) {
        throw toClydeError(error).within(this.manifest.foundAt);
      }
    });
  }

  private catalogFor(name: string, store: string | undefined, requirement?: string): Promise<Catalog> {
    const lacking = this.defaultsFor(name, store, requirement);
    if (lacking.length > 0) {
      this.defaults.push(...lacking.map((request) => this.withSigners(request)));
      this.catalog = this.catalog?.then(() => this.open());
    }
    this.catalog ??= this.open();
    return this.catalog;
  }

  /** A manifest of packages alone must work on a new machine, as must one that names a default store. */
  private defaultsFor(name: string, store: string | undefined, requirement?: string): StoreRequest[] {
    const { context } = this;
    const known = [...this.requests, ...this.defaults, ...readStoreList(context), ...this.usersStores()];
    if (
      known.length === 0 &&
      needsDefaultStores(context, { kind: "store", name, store }, undefined, requirement)
    )
      return defaultStores(context);
    return defaultStores(context).filter(
      ({ name }) => name === store && !known.some((other) => other.name === name),
    );
  }

  /** Without the mutex, into a temporary folder. */
  private async clone(request: StoreRequest): Promise<void> {
    const { context } = this;
    if (context.holdsMutex) mkdirSync(context.home.root, { recursive: true });
    else this.scratch ??= inHome(context, mkdtempSync(join(tmpdir(), "clyde-stores-")));
    if (await ensureStore(this.scratch ?? context, request)) this.fresh.add(request.name);
  }

  /** The manifest's stores in its order, then the home's others, then the user's. */
  private async open(): Promise<Catalog> {
    const { context } = this;
    for (const request of this.pending()) await this.clone(request);
    for (const request of this.defaults) {
      // Another of them may have the package.
      await this.clone(request).catch((error) => {
        context.signal?.throwIfAborted();
        context.report({ type: "warning", message: toClydeError(error).message });
      });
    }
    await requireTrustedStores(context);
    const borrowed = this.scratch ? openStores(this.scratch).slice(0, -1) : [];
    const own = openStores(context).filter(({ name }) => !borrowed.some((store) => store.name === name));
    const users = this.usersStores().map((entry) => openStore(this.user, entry));
    if (users.length > 0) await requireTrustedStores(this.user);
    // The starter store stays last.
    own.splice(-1, 0, ...users);
    const rank = ({ name }: Store): number =>
      this.requests.findIndex((request) => request.name === name) + 1 || this.requests.length + 1;
    return new Catalog(context, { stores: [...borrowed, ...own].sort((a, b) => rank(a) - rank(b)) });
  }
}
