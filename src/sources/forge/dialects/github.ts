import * as v from "valibot";
import { type DialectOf, latestOf, optionalFlag, optionalText, timestamp } from "./dialect.js";

const asset = v.object({
  name: v.string(),
  browser_download_url: v.string(),
  url: optionalText,
  digest: optionalText,
  created_at: v.nullish(timestamp),
  updated_at: v.nullish(timestamp),
  state: v.nullish(v.string(), "uploaded"),
});

/** Forgejo and Gitea copy this shape, without digests. */
export const githubRelease = v.pipe(
  v.object({
    tag_name: v.string(),
    draft: optionalFlag,
    prerelease: optionalFlag,
    published_at: v.nullish(timestamp),
    created_at: v.nullish(timestamp),
    assets: v.nullish(v.array(asset), []),
  }),
  v.transform(({ tag_name, draft, prerelease, published_at, created_at, assets }) =>
    draft
      ? undefined
      : {
          tag: tag_name,
          publishedAt: published_at ?? created_at ?? null,
          prerelease,
          assets: assets
            .filter(({ state }) => state === "uploaded")
            .map(({ name, browser_download_url, url, digest, ...times }) => ({
              name,
              url: browser_download_url,
              sha256: /^sha256:([0-9a-f]{64})$/.exec(digest.toLowerCase())?.[1],
              uploadedAt: latestOf([times.created_at, times.updated_at]),
              privateUrl: url || undefined,
            })),
        },
  ),
);

export function githubAddresses(
  apiUrl: string,
  path: string,
): Pick<ReturnType<DialectOf>, "repositoryUrl" | "releasesUrl" | "tagsUrl" | "releaseUrl"> {
  const repositoryUrl = `${apiUrl}/repos/${path}`;
  return {
    repositoryUrl,
    releasesUrl: `${repositoryUrl}/releases`,
    tagsUrl: `${repositoryUrl}/tags`,
    releaseUrl: (tag) => `${repositoryUrl}/releases/tags/${encodeURIComponent(tag)}`,
  };
}

export const github: DialectOf = ({ apiUrl, path, webUrl }) => ({
  headers: { accept: "application/vnd.github+json", "x-github-api-version": "2022-11-28" },
  ...githubAddresses(apiUrl, path),
  paging: { parameter: "per_page", largest: 100 },
  release: githubRelease,
  repository: v.pipe(
    v.object({
      description: optionalText,
      homepage: optionalText,
      html_url: v.nullish(v.string(), webUrl),
      private: optionalFlag,
      license: v.nullish(v.object({ spdx_id: optionalText }), {}),
    }),
    v.transform((repository) => ({
      description: repository.description,
      homepage: repository.homepage,
      url: repository.html_url,
      license: repository.license.spdx_id.replace("NOASSERTION", ""),
      isPrivate: repository.private,
    })),
  ),
});
