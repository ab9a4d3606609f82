import type { Environment } from "../../context/host.js";
import { tryUrl } from "../url.js";

// A token belongs to one server. Where an API variable points a prefix at another, the prefix's tokens go with it.

const GITHUB_API = "https://api.github.com";
const GITHUB_ORIGINS = [
  "https://github.com",
  GITHUB_API,
  "https://codeload.github.com",
  "https://raw.githubusercontent.com",
];
const CLOUD_VARIABLES = ["GH_TOKEN", "GITHUB_TOKEN"];
const ENTERPRISE_VARIABLES = ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"];
export const GH_VARIABLES: readonly string[] = [...CLOUD_VARIABLES, ...ENTERPRISE_VARIABLES];

/** The variables that hold the token of the forge at an origin, the first choice first. */
export function forgeTokenVariables(env: Environment, origin: string): string[] {
  const codeberg = originIn(env.CLYDE_CODEBERG_API_URL) ?? "https://codeberg.org";
  return [
    ...githubVariables(env, origin),
    ...(isGitlab(env, origin) ? ["CLYDE_GITLAB_TOKEN", "GITLAB_TOKEN"] : []),
    ...(origin === codeberg ? ["CLYDE_CODEBERG_TOKEN"] : []),
  ];
}

export function isGitlab(env: Environment, origin: string): boolean {
  return origin === (originIn(env.CLYDE_GITLAB_API_URL) ?? "https://gitlab.com");
}

/** The name by which `gh` knows the server whose API is at this origin. */
export function ghHostOf(env: Environment, origin: string): string | undefined {
  if (origin !== GITHUB_API && origin !== enterpriseOrigin(env)) return undefined;
  return new URL(origin).host.replace(/^api\.(?=github\.com$|.*\.ghe\.com$)/, "");
}

/** Of an Enterprise server, or of a company's subdomain of ghe.com. */
export function enterpriseOrigin(env: Environment): string | undefined {
  const origin = originIn(env.CLYDE_GITHUB_API_URL);
  return origin && !GITHUB_ORIGINS.includes(origin) ? origin : undefined;
}

function githubVariables(env: Environment, origin: string): string[] {
  const enterprise = enterpriseOrigin(env);
  const all = ["CLYDE_GITHUB_TOKEN", ...GH_VARIABLES];
  // A workflow on an Enterprise server has that server's token in GITHUB_TOKEN, and no other.
  const isLone = all.every((name) => name === "GITHUB_TOKEN" || !env[name]?.trim());
  const enterpriseOwn = enterprise?.endsWith(".ghe.com")
    ? CLOUD_VARIABLES
    : [...ENTERPRISE_VARIABLES, ...(isLone ? ["GITHUB_TOKEN"] : [])];
  if (origin === enterprise) return ["CLYDE_GITHUB_TOKEN", ...enterpriseOwn];
  if (!GITHUB_ORIGINS.includes(origin)) return [];
  return enterprise
    ? CLOUD_VARIABLES.filter((name) => !enterpriseOwn.includes(name))
    : ["CLYDE_GITHUB_TOKEN", ...CLOUD_VARIABLES];
}

function originIn(address: string | undefined): string | undefined {
  return address ? tryUrl(address)?.origin : undefined;
}
