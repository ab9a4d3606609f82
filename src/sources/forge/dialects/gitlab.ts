import * as v from "valibot";
import { type DialectOf, type ForgeAsset, optionalFlag, optionalText, timestamp } from "./dialect.js";

const link = v.object({ name: v.string(), url: optionalText, direct_asset_url: optionalText });

export const gitlab: DialectOf = ({ apiUrl, path, webUrl }) => {
  const projectUrl = `${apiUrl}/projects/${encodeURIComponent(path)}`;
  return {
    headers: { accept: "application/json" },
    repositoryUrl: `${projectUrl}?license=true`,
    paging: { parameter: "per_page", largest: 100 },
    releasesUrl: `${projectUrl}/releases`,
    tagsUrl: `${projectUrl}/repository/tags`,
    releaseUrl: (tag) => `${projectUrl}/releases/${encodeURIComponent(tag)}`,
    release: v.pipe(
      v.object({
        tag_name: v.string(),
        released_at: v.nullish(timestamp),
        created_at: v.nullish(timestamp),
        upcoming_release: optionalFlag,
        assets: v.nullish(v.object({ links: v.nullish(v.array(link), []) }), {}),
      }),
      v.transform(({ tag_name, released_at, created_at, upcoming_release, assets }) =>
        upcoming_release
          ? undefined
          : {
              tag: tag_name,
              publishedAt: released_at ?? created_at ?? null,
              prerelease: false,
              assets: assets.links.map((item) => assetOf(item, apiUrl, projectUrl)),
            },
      ),
    ),
    repository: v.pipe(
      v.object({
        description: optionalText,
        web_url: v.nullish(v.string(), webUrl),
        visibility: v.nullish(v.string(), "public"),
        license: v.nullish(v.object({ key: optionalText }), {}),
      }),
      v.transform(({ description, web_url, visibility, license }) => ({
        description,
        homepage: "",
        url: web_url,
        license: spdxOf(license.key),
        isPrivate: visibility !== "public",
      })),
    ),
  };
};

/** A link's name is a free label, so the file's name comes from its URL where that has one. */
function assetOf(item: v.InferOutput<typeof link>, apiUrl: string, projectUrl: string): ForgeAsset {
  // The direct URL only redirects to the other, and wants a browser's session in a private project.
  const url = item.url || item.direct_asset_url;
  const fileName = [url, item.direct_asset_url]
    .map(lastSegmentOf)
    .find((name) => /[-_.]/.test(name) && !/^[\da-f-]+$/.test(name));
  const isOwn = url.startsWith(`${new URL(projectUrl).origin}/`);
  const job = isOwn ? jobArtifactUrl(url, apiUrl) : undefined;
  const upload = isOwn ? /\/uploads\/[0-9a-f]{32}\/[^/]+$/.exec(url)?.[0] : undefined;
  return { name: fileName ?? item.name, url: job ?? url, privateUrl: upload && projectUrl + upload };
}

/** A link to a job's artifact wants a browser's session, or leads to a page about the file. It may be another project's. */
function jobArtifactUrl(url: string, apiUrl: string): string | undefined {
  const site = apiUrl.replace(/\/api\/v4$/, "");
  const page = url.startsWith(`${site}/`) ? url.slice(site.length + 1).replace(/[?#].*/, "") : "";
  const [, project = "", job, ref, file] =
    /^(.+?)\/-\/jobs\/(?:(\d+)\/artifacts|artifacts\/(.+?))\/(?:download|(?:raw|file)(\/.+))$/.exec(page) ??
    [];
  const jobs = `${apiUrl}/projects/${encodeURIComponent(project)}/jobs`;
  if (job) return `${jobs}/${job}/artifacts${file ?? ""}`;
  const query = /\?[^#]*/.exec(url)?.[0] ?? "";
  return (
    ref && `${jobs}/artifacts/${ref.replaceAll("/", "%2F")}${file ? `/raw${file}` : "/download"}${query}`
  );
}

function lastSegmentOf(url: string): string {
  const segment = /[^/]*$/.exec(url.replace(/[?#].*/, ""))?.[0] ?? "";
  return (
    new URLSearchParams(`name=${segment.replaceAll("+", "%2B").replaceAll("&", "%26")}`).get("name") ?? ""
  );
}

/** GitLab's keys are SPDX identifiers in lower case. */
function spdxOf(key: string): string {
  if (key === "other") return "";
  return key
    .toUpperCase()
    .replace(
      /APACHE|ARTISTIC|CLAUSE|CLEAR|UNLICENSE|ZLIB/g,
      (word) => word.charAt(0) + word.slice(1).toLowerCase(),
    );
}
