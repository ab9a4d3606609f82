import type { PackageDefinition } from "../../package/definition/definition.js";
import { satisfies } from "../../package/version/requirement.js";
import { BUILD_ID, readResource } from "../../system/program.js";
import type { FoundPackage, Identity } from "../source.js";
import type { PackageSummary, Store } from "./store.js";

export const STARTER_STORE = "starter";
/** Lesser builds than the default stores have: this node lacks npm. */
const LAST_RESORTS = ["node"];

/** store-schema/starter, which the build compiles into the program. */
export class StarterStore implements Store {
  readonly name = STARTER_STORE;
  private definitions: PackageDefinition[] | undefined;

  names(): string[] {
    return this.all().map(({ name }) => name);
  }

  /** Whether no other store is worth cloning for this. */
  suffices(name: string, requirement: string): boolean {
    if (LAST_RESORTS.includes(name)) return false;
    const releases = this.all().find((candidate) => candidate.name === name)?.releases ?? [];
    return releases.some(({ version }) => satisfies(version, requirement));
  }

  stampOf(name: string): string | undefined {
    return this.names().includes(name) ? BUILD_ID : undefined;
  }

  async identify(name: string): Promise<Identity | undefined> {
    return this.stampOf(name) ? { name, origin: { kind: "store", store: this.name } } : undefined;
  }

  async load(name: string): Promise<FoundPackage | undefined> {
    const definition = this.all().find((candidate) => candidate.name === name);
    return definition && { definition, origin: { kind: "store", store: this.name } };
  }

  async summaries(): Promise<PackageSummary[]> {
    return JSON.parse(readResource("starter-summaries.json").toString()) as PackageSummary[];
  }

  private all(): PackageDefinition[] {
    this.definitions ??= JSON.parse(readResource("starter.json").toString()) as PackageDefinition[];
    return this.definitions;
  }
}
