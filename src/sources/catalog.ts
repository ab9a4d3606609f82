import { resolve } from "node:path";
import type { Context } from "../context/context.js";
import type { PackageLocator } from "../package/request.js";
import type { Origin } from "../package/resolution.js";
import { fileStamp } from "../system/derived-file.js";
import { ClydeError } from "../system/error.js";
import { didYouMean } from "../system/suggest.js";
import type { LookupOptions } from "./forge/lookup.js";
import { readPackageFile } from "./store/package-file.js";
import type { FoundPackage, Store } from "./store/store.js";
import { MAIN_STORE, openStores } from "./store/store-list.js";

/** What a source that lists releases on demand, such as a forge, must know to fetch no more than it needs. */
export interface FindOptions {
  requirement?: string | undefined;
}

export interface CatalogOptions extends LookupOptions {
  stores?: readonly Store[];
}

/** Finds package definitions, wherever they come from. */
export class Catalog {
  readonly stores: readonly Store[];

  constructor(
    private readonly context: Context,
    private readonly options: CatalogOptions = {},
  ) {
    this.stores = options.stores ?? openStores(context);
  }

  async find(locator: PackageLocator, { requirement }: FindOptions = {}): Promise<FoundPackage> {
    if (locator.kind === "file") return this.fromFile(resolve(this.context.host.cwd, locator.path));
    if (locator.kind === "forge") {
      const { forgePackage } = await import("./forge/forge-package.js");
      return {
        definition: await forgePackage(this.context, locator, requirement, this.options),
        origin: locator,
      };
    }
    const stores = locator.store === undefined ? this.stores : [this.storeNamed(locator.store)];
    for (const store of stores) {
      const found = await store.load(locator.name);
      if (found) return found;
    }
    throw this.unknownPackage(locator.name, stores);
  }

  /** Looks where an installed package came from. */
  findAgain(name: string, origin: Origin, options: FindOptions = {}): Promise<FoundPackage> {
    return this.find(origin.kind === "store" ? { ...origin, name } : origin, options);
  }

  private async fromFile(file: string): Promise<FoundPackage> {
    if (!fileStamp(file))
      throw new ClydeError("not-found", `there is no package file ${file}`, { hint: "check the path" });
    return {
      definition: await readPackageFile(this.context, file),
      origin: { kind: "file", path: file },
      file,
    };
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
