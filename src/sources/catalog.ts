import { resolve } from "node:path";
import type { Context } from "../context/context.js";
import { checkName } from "../package/definition/name.js";
import type { PackageLocator } from "../package/request.js";
import type { Origin } from "../package/resolution.js";
import { comesFrom } from "../package/resolution.js";
import { fileStamp } from "../system/derived-file.js";
import { ClydeError } from "../system/error.js";
import { didYouMean } from "../system/suggest.js";
import type { LookupOptions } from "./forge/lookup.js";
import type { FoundPackage, Source } from "./source.js";
import { foundInFile, readPackageFile } from "./store/package-file.js";
import type { PackageSummary, Store } from "./store/store.js";
import { MAIN_STORE, openStores } from "./store/store-list.js";

export interface CatalogOptions extends LookupOptions {
  stores?: readonly Store[];
}

/** What a request stands for, before any release is read. */
export interface Identity {
  name: string;
  origin: Origin;
}

/** The source behind every command that may look things up: the home's stores, package files and forges. */
export class Catalog implements Source {
  readonly stores: readonly Store[];

  constructor(
    private readonly context: Context,
    private readonly options: CatalogOptions = {},
  ) {
    this.stores = options.stores ?? openStores(context);
  }

  /** It asks no forge. A bare name of an installed package means the source that it came from, while that has it. */
  async identify(locator: PackageLocator): Promise<Identity> {
    if (locator.kind === "forge") {
      const { parseForgeProject } = await import("./forge/project.js");
      const { as, ...origin } = locator;
      const project = parseForgeProject(origin.project, this.context.host.env);
      return { name: checkName(as ?? project.name, "package"), origin };
    }
    if (locator.kind === "file") {
      const { definition, origin } = await this.fromFile(resolve(this.context.host.cwd, locator.path));
      return { name: definition.name, origin };
    }
    const { name, store } = locator;
    const searched = store === undefined ? this.stores : [this.storeNamed(store)];
    const holders = searched.filter((candidate) => candidate.stampOf(name) !== undefined);
    const origins = holders.map((holder): Origin => ({ kind: "store", store: holder.name }));
    const before = store === undefined ? this.options.installed?.get(name)?.origin : undefined;
    // A package file is often a trial of what later enters a store.
    const stays = before && (before.kind === "forge" || origins.some((origin) => comesFrom(origin, before)));
    const origin = stays ? before : (origins[0] ?? (before?.kind === "file" ? before : undefined));
    if (!origin) throw this.unknownPackage(name, searched);
    return { name, origin };
  }

  async find(name: string, origin: Origin | undefined, requirement: string): Promise<FoundPackage> {
    if (origin?.kind === "forge")
      return (await import("./forge/forge-package.js")).forgePackage(
        this.context,
        name,
        origin,
        requirement,
        this.options,
      );
    if (origin?.kind === "file") {
      const found = await this.fromFile(origin.path);
      if (found.definition.name === name) return found;
      throw new ClydeError(
        "not-found",
        `${origin.path} now describes ${found.definition.name}, not ${name}`,
        {
          hint: "install the file again",
        },
      );
    }
    const stores = origin ? [this.storeNamed(origin.store)] : this.stores;
    for (const store of stores) {
      const found = await store.load(name);
      if (found) return found;
    }
    throw this.unknownPackage(name, stores);
  }

  async providersOf(name: string): Promise<string[]> {
    return (await this.summaries())
      .filter(({ provides }) => provides?.includes(name))
      .map(({ name }) => name);
  }

  /** Each name once, from the first store that has it. */
  async summaries(): Promise<(PackageSummary & { store: string })[]> {
    const known = new Map<string, PackageSummary & { store: string }>();
    for (const store of this.stores) {
      for (const summary of await store.summaries())
        if (!known.has(summary.name)) known.set(summary.name, { ...summary, store: store.name });
    }
    return [...known.values()];
  }

  private async fromFile(file: string): Promise<FoundPackage> {
    if (!fileStamp(file))
      throw new ClydeError("not-found", `there is no package file ${file}`, { hint: "check the path" });
    return foundInFile(file, await readPackageFile(this.context, file), { kind: "file", path: file });
  }

  private storeNamed(name: string): Store {
    const store = this.stores.find((candidate) => candidate.name === name);
    if (store) return store;
    const names = this.stores.map((candidate) => candidate.name);
    throw new ClydeError("not-found", `there is no store named ${name}`, {
      hint:
        name === MAIN_STORE
          ? "run `clyde setup`"
          : (didYouMean(name, names) ?? `the stores are ${names.join(", ")}`),
    });
  }

  private unknownPackage(name: string, searched: readonly Store[]): ClydeError {
    const near = didYouMean(
      name,
      searched.flatMap((store) => store.names()),
    );
    const hasMain = this.stores.some((store) => store.name === MAIN_STORE);
    const next = hasMain
      ? `try \`clyde search ${name}\`, or \`clyde update\``
      : "run `clyde setup` to add the main store";
    const where = searched.length === 1 ? ` in the ${searched[0]?.name} store` : "";
    return new ClydeError("not-found", `there is no package named ${name}${where}`, {
      hint: near && hasMain ? near : [near, next].filter(Boolean).join(" If not, "),
    });
  }
}
