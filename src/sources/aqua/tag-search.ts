import type { Context } from "../../context/context.js";
import { coolingUntil } from "../../package/select-release.js";
import { satisfies, tagOf } from "../../package/version/requirement.js";
import { versionForTag, versionOfTag } from "../../package/version/tag-version.js";
import { compareVersions, VERSION_PATTERN } from "../../package/version/version.js";
import { compareText } from "../../system/order.js";
import { releaseByTag, releasePages, tagPages } from "../forge/client.js";
import type { ForgeRelease } from "../forge/dialects/dialect.js";
import { type ForgeProject, parseForgeProject } from "../forge/project.js";
import { type RegistryEntry, repositoryOf } from "./format/entry.js";
import { entryAt, isListed } from "./format/overrides.js";
import { findPattern } from "./format/pattern.js";

/** A tag, with what the forge says of it. */
export interface FoundTag {
  tag: string;
  version: string;
  /** Absent for a bare tag, which has no date and no assets. */
  release?: ForgeRelease & { project: ForgeProject };
}

const MAX_PAGES = 20;
/** A release that holds several versions has hundreds of assets, and GitHub gives up on a full page of those. */
const SMALL_PAGE = 5;

/** Asks a package's forge for tags, until the best one for a requirement is known. */
export class TagSearch {
  /** The first tag that has no version in it, for a hint. */
  unversioned: string | undefined;
  /** `=1.2.3` is a version, but first of all the tag of that name. */
  readonly exactName: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly entry: RegistryEntry,
    private readonly requirement: string,
    /** Installed or locked, and so past the cooldown. */
    private readonly isInUse: (found: FoundTag) => boolean,
  ) {
    this.exactName = tagOf(requirement) ?? /(?:^|, )=([^,]+)/.exec(requirement)?.[1];
  }

  get hasList(): boolean {
    return repositoryOf(this.entry) !== undefined;
  }

  /** Oldest first, one for each version. */
  async run(): Promise<FoundTag[]> {
    const { entry, exactName } = this;
    if (!this.hasList) return this.assumed();
    const isTag = tagOf(this.requirement) !== undefined && !entry.version_pattern;
    if (exactName && isTag) return (await this.released(exactName)) ?? this.unreleased();

    const found: FoundTag[] = [];
    let count = 0;
    for await (const page of this.pages()) {
      const named = page.find(({ tag }) => tag === exactName);
      if (named) return [named];
      found.push(...page.filter((candidate) => this.isOffered(candidate)));
      if (found.some((candidate) => this.isEligible(candidate)) || ++count >= MAX_PAGES) break;
      // One request finds an old release by name, where paging would take many.
      const old = count === 1 && exactName && !entry.version_pattern && (await this.released(exactName));
      if (old) return old;
    }
    return found.length === 0 && !entry.version_pattern ? this.unreleased() : this.bestOfEach(found);
  }

  /** The tag that was asked for, taken on trust. */
  assumed(): FoundTag[] {
    return this.exactName ? [{ tag: this.exactName, version: this.versionOf(this.exactName) }] : [];
  }

  /** Only a release's asset needs a release. */
  private unreleased(): FoundTag[] {
    return this.assumed().filter(({ tag }) => entryAt(this.entry, tag).type !== "github_release");
  }

  private async released(tag: string): Promise<FoundTag[] | undefined> {
    const atTag = entryAt(this.entry, tag);
    // The registry's own word on such a tag says more than the forge's.
    if (atTag.no_asset || atTag.error_message) return this.assumed();
    if (atTag.version_source === "github_tag" && atTag.type !== "github_release") return undefined;
    const project = this.projectOf(atTag);
    const release = await releaseByTag(this.context, project, tag);
    return release && [{ tag, version: this.versionOf(tag), release: { ...release, project } }];
  }

  private async *pages(): AsyncGenerator<FoundTag[]> {
    const { context, entry } = this;
    const project = this.projectOf(this.entryForRange());
    if (entry.version_source === "github_tag") {
      for await (const tags of tagPages(context, project))
        yield tags.map((tag) => ({ tag, version: this.versionOf(tag) }));
      return;
    }
    for await (const releases of releasePages(
      context,
      project,
      entry.version_pattern ? { pageSize: SMALL_PAGE } : {},
    )) {
      yield releases.flatMap((release) =>
        this.tagsIn(release).map((tag) => ({
          tag,
          version: this.versionOf(tag),
          release: { ...release, project },
        })),
      );
    }
  }

  /** `=4.2.1-stable` reads as a pre-release, and the tag of that name must meet it. */
  private versionOf(tag: string): string {
    return tag === this.exactName && VERSION_PATTERN.test(tag) && !tagOf(this.requirement)
      ? tag
      : versionForTag(tag);
  }

  private tagsIn({ tag, assets }: ForgeRelease): string[] {
    const pattern = this.entry.version_pattern;
    return pattern ? [...new Set(assets.flatMap(({ name }) => findPattern(pattern, name, 1) ?? []))] : [tag];
  }

  /** Where each major version has its own repository, a requirement within one major version says which. */
  private entryForRange(): RegistryEntry {
    const { entry } = this;
    const major = (/(?:^|, )[=^~]?(\d+)/.exec(this.requirement) ??
      /^>=?(\d+).*</.exec(this.requirement))?.[1];
    const isSplit = new Set(entry.version_overrides?.flatMap(({ repo_name: name }) => name ?? [])).size > 1;
    return major && isSplit ? entryAt(entry, `${entry.version_prefix ?? ""}${major}.999`) : entry;
  }

  private projectOf(entry: RegistryEntry): ForgeProject {
    return parseForgeProject(`github:${repositoryOf(entry)}`, this.context.host.env);
  }

  private isOffered(found: FoundTag): boolean {
    const { tag, version, release } = found;
    if (!isListed(this.entry, tag)) return false;
    if (versionOfTag(tag) === undefined) {
      if (!release?.prerelease) this.unversioned ??= tag;
      return false;
    }
    // A pre-release whose tag does not say so would pass any range.
    return (
      !release?.prerelease || /^[\d.]+-/.test(version) || this.exactName === version || this.isInUse(found)
    );
  }

  private isEligible(found: FoundTag): boolean {
    const { settings, host } = this.context;
    const dated = { version: found.version, addedAt: found.release?.publishedAt ?? null, assets: {} };
    // Paging on finds no other release of an exact version.
    const mayWait = this.exactName !== undefined && !this.entry.version_pattern;
    const isReady = mayWait || this.isInUse(found) || !coolingUntil(dated, settings.cooldown_days, host.now);
    return isReady && satisfies(found.version, this.requirement);
  }

  /** Several tags can give one version, such as `3.7a` and `3.7b`, or two builds of it. */
  private bestOfEach(found: readonly FoundTag[]): FoundTag[] {
    const rank = (candidate: FoundTag): number =>
      Number(this.isEligible(candidate)) + 2 * Number(this.isInUse(candidate));
    const buildOf = ({ version }: FoundTag): string =>
      version.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
    return found
      .toReversed()
      .sort(
        (a, b) =>
          compareVersions(a.version, b.version) ||
          rank(a) - rank(b) ||
          compareText(a.release?.publishedAt ?? "", b.release?.publishedAt ?? "") ||
          compareText(buildOf(a), buildOf(b)),
      )
      .filter(({ version }, index, all) => {
        const next = all[index + 1];
        return !next || compareVersions(version, next.version) !== 0;
      });
  }
}
