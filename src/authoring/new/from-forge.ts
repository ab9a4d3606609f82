import type { Context } from "../../context/context.js";
import { describeIfPossible } from "../../sources/forge/client.js";
import type { ForgeProject } from "../../sources/forge/project.js";
import { YamlWriter } from "../../yaml/render-yaml.js";
import { settled } from "../choose-assets.js";
import { latestOnForge } from "../fetch/latest-on-forge.js";
import { withChecksums } from "../fetch/latest-release.js";
import { checkPlatformKey } from "../platform-keys.js";
import type { NewOptions, Upstream } from "./upstream.js";

const TAGS = { github: "!GitHub", gitlab: "!GitLab", forgejo: "!Forgejo" } as const;

export async function upstreamOnForge(
  context: Context,
  project: ForgeProject,
  requirement: string | undefined,
  { name = project.name, include, archOs }: NewOptions,
): Promise<Upstream> {
  const [arch, os] = archOs === undefined ? [] : checkPlatformKey(archOs).split("-");
  const latest = await latestOnForge(context, project, { name, include, arch, os, requirement });
  const offers = settled(latest.picks, "choose with --include, a regular expression on the file's name");
  const described = await describeIfPossible(context, project);
  if (!described)
    context.report({ type: "warning", message: `${project.label} gave no description; write one` });
  const { description = "", homepage, url, license = "" } = described ?? {};
  const repository = project.kind === "forgejo" ? project.webUrl : url || project.webUrl;
  return {
    heading: { name, description, homepage: homepage || repository, repository, license },
    version: latest.version,
    publishedAt: latest.publishedAt,
    offers: await withChecksums(latest, offers),
    publication: latest.publication ?? {},
    fetcher: fetcherSection(project, { arch, os, include }),
  };
}

export function fetcherSection(
  project: ForgeProject,
  picking: Record<string, string | undefined> = {},
): string {
  const site = project.webUrl.slice(0, -project.path.length - 1);
  const fields = Object.entries({ base_url: project.kind === "forgejo" ? site : undefined, ...picking });
  const given = fields.filter((field): field is [string, string] => field[1] !== undefined);
  return given.length > 0
    ? `fetcher: ${TAGS[project.kind]}\n${new YamlWriter().block(Object.fromEntries(given), "  ")}\n`
    : "";
}
