import * as v from "valibot";
import type { ForgeProject } from "../project.js";

export interface ForgeAsset {
  /** The file's name. */
  name: string;
  url: string;
  /** Where the forge gives a digest. */
  sha256?: string | undefined;
  /** When this very file was attached, which may be long after the release. ISO 8601. */
  uploadedAt?: string | undefined;
  /** Where a token opens it, if `url` wants a browser's session. */
  privateUrl?: string | undefined;
}

export interface ForgeRelease {
  tag: string;
  /** ISO 8601. Without one there is no cooldown, as in a package file. */
  publishedAt: string | null;
  /** Marked so on the forge, whatever its tag says. */
  prerelease: boolean;
  assets: ForgeAsset[];
}

/** A text is empty where the forge has none. */
export interface Repository {
  description: string;
  homepage: string;
  url: string;
  /** An SPDX identifier. */
  license: string;
  isPrivate: boolean;
}

/** One forge's API: where to ask, and schemas that turn its replies into ours. */
export interface Dialect {
  headers: Record<string, string>;
  repositoryUrl: string;
  /** The parameter that sets the size of a page, and the most that it may be. */
  paging: { parameter: string; largest: number };
  releasesUrl: string;
  tagsUrl: string;
  releaseUrl(tag: string): string;
  repository: v.GenericSchema<unknown, Repository>;
  /** Gives `undefined` for a release that is not published yet. */
  release: v.GenericSchema<unknown, ForgeRelease | undefined>;
}

export type DialectOf = (project: ForgeProject) => Dialect;

export const optionalText = v.nullish(v.string(), "");
export const optionalFlag = v.nullish(v.boolean(), false);
export const timestamp = v.pipe(
  v.string(),
  v.check((text) => /^\d{4}-/.test(text) && !Number.isNaN(Date.parse(text)), "expected a date"),
);

/** A reply must not steer a download to a local file. */
export function isDownloadable({ url }: ForgeAsset): boolean {
  return /^https?:\/\//.test(url) && URL.canParse(url);
}

export function latestOf(times: readonly (string | null | undefined)[]): string | undefined {
  return times.flatMap((time) => time ?? []).sort((a, b) => Date.parse(b) - Date.parse(a))[0];
}
