import { sep } from "node:path";
import type { Context } from "../../context/context.js";
import { commandsOf } from "../../package/definition/commands.js";
import { NAME_PATTERN } from "../../package/definition/name.js";
import { fileStamp } from "../../system/derived-file.js";
import { toClydeError } from "../../system/error.js";
import { inspect, listFolder } from "../../system/files.js";
import type { FoundPackage, Identity } from "../source.js";
import { foundInFile, readPackageFile, readPackageOutline } from "./package-file.js";
import type { PackageSummary, Store } from "./store.js";

export interface PackageFileState {
  file: string;
  stamp: string;
}

type IndexedSummary = PackageSummary & { stamp: string };

interface SummaryIndex {
  summaries: IndexedSummary[];
  /** While the checkout has this stamp, the summaries are taken on trust. */
  checkout?: string | undefined;
}

/** Above this many packages, looking at every file would cost `search` more than all else. */
const LARGE_STORE = 500;

/** The package files in a folder. What is parsed is kept in the index, by each file's state, so edits show at once. */
export class FolderStore implements Store {
  constructor(
    private readonly context: Context,
    readonly name: string,
    readonly folder: string,
  ) {}

  names(): string[] {
    return [...this.files().keys()];
  }

  /** Every package file, by package name. */
  files(): Map<string, PackageFileState> {
    const files = new Map<string, PackageFileState>();
    for (const folder of this.searched()) {
      // Sorted, so that the folder NAME comes before NAME.yaml.
      for (const entry of listFolder(folder).sort()) {
        const name = entry.replace(/\.yaml$/, "");
        if (files.has(name) || !NAME_PATTERN.test(name)) continue;
        const file = `${folder}${sep}${entry}${name === entry ? `${sep}index.yaml` : ""}`;
        const stamp = fileStamp(file);
        if (stamp) files.set(name, { file, stamp });
      }
    }
    return files;
  }

  stampOf(name: string): string | undefined {
    return this.locate(name)?.stamp;
  }

  async identify(name: string): Promise<Identity | undefined> {
    return this.stampOf(name) ? { name, origin: { kind: "store", store: this.name } } : undefined;
  }

  async load(name: string): Promise<FoundPackage | undefined> {
    const state = this.locate(name);
    return state && this.parsed(name, state);
  }

  private locate(name: string): PackageFileState | undefined {
    if (!NAME_PATTERN.test(name)) return undefined;
    for (const folder of this.searched()) {
      for (const file of [`${folder}${sep}${name}${sep}index.yaml`, `${folder}${sep}${name}.yaml`]) {
        const stamp = fileStamp(file);
        if (stamp) return { file, stamp };
      }
    }
    return undefined;
  }

  async summaries(): Promise<PackageSummary[]> {
    const indexName = `summaries/${this.name}`;
    const saved = this.context.derived.read<SummaryIndex>(indexName, this.folder) ?? { summaries: [] };
    const current = this.checkoutStamp();
    if (current !== undefined && saved.checkout === current) return saved.summaries;

    const known = new Map(saved.summaries.map((summary) => [summary.name, summary]));
    const files = this.files();
    const summaries: IndexedSummary[] = [];
    for (const [name, state] of files) {
      const summary =
        known.get(name)?.stamp === state.stamp ? known.get(name) : await this.summarise(name, state);
      if (summary) summaries.push(summary);
    }
    // With a broken file there is no short cut, so that its warning is given each time.
    const checkout = files.size > LARGE_STORE && summaries.length === files.size ? current : undefined;
    const same =
      summaries.length === known.size && summaries.every((summary) => summary === known.get(summary.name));
    if (!same || checkout !== saved.checkout)
      this.context.derived.write(indexName, this.folder, { summaries, checkout });
    return summaries;
  }

  /** Changes when git moves the checkout, or a package file comes or goes. Only for a clone in the home. */
  private checkoutStamp(): string | undefined {
    const index =
      this.folder.startsWith(this.context.home.root + sep) && fileStamp(`${this.folder}/.git/index`);
    return index ? [index, ...this.searched().map((folder) => inspect(folder)?.mtimeMs)].join() : undefined;
  }

  private async summarise(name: string, state: PackageFileState): Promise<IndexedSummary | undefined> {
    try {
      const definition = await readPackageOutline(this.context, state.file);
      const { description, provides, replaces } = definition;
      return { name, description, commands: commandsOf(definition), provides, replaces, stamp: state.stamp };
    } catch (error) {
      this.context.report({ type: "warning", message: `skipped ${name}: ${toClydeError(error).message}` });
      return undefined;
    }
  }

  private async parsed(name: string, { file, stamp }: PackageFileState): Promise<FoundPackage> {
    const index = { name: `packages/${this.name}/${name}`, stamp };
    const definition = await readPackageFile(this.context, file, index);
    // The file's name is how the package will be found again, so it wins.
    return foundInFile(file, { ...definition, name }, { kind: "store", store: this.name });
  }

  private searched(): string[] {
    return [`${this.folder}${sep}packages`, this.folder];
  }
}
