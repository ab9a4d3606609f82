import { resolve } from "node:path";
import type { Context } from "../context/context.js";
import { oncePerCommand } from "../fetch/once-per-command.js";
import type { PackageDefinition } from "../package/definition/definition.js";
import { checkName } from "../package/definition/name.js";
import type { PackageLocator } from "../package/request.js";
import type { Origin } from "../package/resolution.js";
import { fileStamp } from "../system/derived-file.js";
import { ClydeError, toClydeError } from "../system/error.js";
import type { LookupOptions } from "./forge/lookup.js";
import type { FoundPackage, Identity, Source } from "./source.js";
import { unknownPackage, unknownStore } from "./store/not-found.js";
import { foundInFile, readPackageFile } from "./store/package-file.js";
import { requireSigned } from "./store/signers.js";
import type { PackageSummary, Store } from "./store/store.js";
import { openStores } from "./store/store-list.js";

export interface CatalogOptions extends LookupOptions {
  stores?: readonly Store[];
}

export type { Identity };

/** By stamp and path. A command asks a package file for its name and then its releases, through several catalogs. */
const filesRead = oncePerCommand(() => new Map<string, Promise<PackageDefinition>>());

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
    const before = store === undefined ? this.options.installed?.get(name)?.origin : undefined;
    if (before?.kind === "forge") return { name, origin: before };
    const searched = store === undefined ? this.stores : [await this.storeNamed(store, name)];
    const habit = searched.find((candidate) => before?.kind === "store" && candidate.name === before.store);
    let clash: ClydeError | undefined;
    for (const candidate of new Set([...(habit ? [habit] : []), ...searched])) {
      await this.requireSigned(candidate, name);
      const asked = (candidate === habit && before?.kind === "store" && before.package) || name;
      const identity = await candidate.identify(asked, this.options.installed).catch((error) => {
        // A name that may be several packages here may be just one in a later store.
        if (toClydeError(error).code !== "ambiguous") throw error;
        clash ??= error;
      });
      if (identity) return identity;
    }
    // A package file is often a trial of what later enters a store.
    if (before?.kind === "file") return { name, origin: before };
    throw clash ?? (await unknownPackage(this.context, name, searched, this.stores));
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
    const stores = origin ? [await this.storeNamed(origin.store)] : this.stores;
    for (const store of stores) {
      await this.requireSigned(store, name);
      const found = await store.load(name, { origin, requirement, options: this.options });
      if (found) return found;
    }
    const unknown = origin?.package ?? name;
    throw await unknownPackage(this.context, unknown, stores, this.stores);
  }

  async providersOf(name: string): Promise<string[]> {
    return (await this.summaries())
      .filter(({ provides }) => provides?.includes(name))
      .map(({ name }) => name);
  }

  /** Each name once, from the first store that has it. A registry's package whose name is taken goes by its full one. */
  async summaries(
    isWanted: (summary: PackageSummary, store: string) => boolean = () => true,
  ): Promise<(PackageSummary & { store: string })[]> {
    const taken = new Set<string>();
    const wanted: (PackageSummary & { store: string })[] = [];
    for (const store of this.stores) {
      for (const summary of await store.summaries()) {
        const name =
          taken.has(summary.name) && summary.package ? `${store.name}/${summary.package}` : summary.name;
        if (!taken.has(name) && isWanted(summary, store.name))
          wanted.push({ ...summary, name, store: store.name });
        taken.add(name);
      }
    }
    return wanted;
  }

  private async fromFile(file: string): Promise<FoundPackage> {
    const stamp = fileStamp(file);
    if (!stamp)
      throw new ClydeError("not-found", `there is no package file ${file}`, { hint: "check the path" });
    const key = `${stamp}:${file}`;
    const definition = filesRead(this.context).get(key) ?? readPackageFile(this.context, file);
    filesRead(this.context).set(key, definition);
    return foundInFile(file, await definition, { kind: "file", path: file });
  }

  private async requireSigned(store: Store, name: string): Promise<void> {
    if (this.options.purpose !== "show") await requireSigned(this.context, store.name, name);
  }

  private async storeNamed(name: string, asked?: string): Promise<Store> {
    const store = this.stores.find((candidate) => candidate.name === name);
    if (store) return store;
    throw await unknownStore(this.context, name, asked, this.stores);
  }
}
