import type { Environment } from "../../context/host.js";
import { repositoryNameOf } from "../../package/repository-name.js";
import { ClydeError } from "../../system/error.js";

export type ForgeKind = "github" | "gitlab" | "forgejo";

/** A repository on a forge. */
export interface ForgeProject {
  kind: ForgeKind;
  /** `OWNER/REPO`, with any subgroups between. */
  path: string;
  /** The name of its package. */
  name: string;
  /** Such as `github:OWNER/REPO`, for messages. */
  label: string;
  webUrl: string;
  apiUrl: string;
}

interface Service {
  kind: ForgeKind;
  site?: string;
  api?: string;
  apiVariable: string;
}

const SERVICES = {
  github: {
    kind: "github",
    site: "https://github.com",
    api: "https://api.github.com",
    apiVariable: "CLYDE_GITHUB_API_URL",
  },
  gitlab: {
    kind: "gitlab",
    site: "https://gitlab.com",
    apiVariable: "CLYDE_GITLAB_API_URL",
  },
  codeberg: {
    kind: "forgejo",
    site: "https://codeberg.org",
    apiVariable: "CLYDE_CODEBERG_API_URL",
  },
  forgejo: { kind: "forgejo", apiVariable: "CLYDE_FORGEJO_API_URL" },
} satisfies Record<string, Service>;

type ServiceName = keyof typeof SERVICES;

const API_PATHS: Readonly<Record<ForgeKind, string>> = {
  github: "/api/v3",
  gitlab: "/api/v4",
  forgejo: "/api/v1",
};
const SEGMENT = /^(?!\.+$)[\w.+-]+$/;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/** Reads `github:OWNER/REPO`, `gitlab:GROUP/…/REPO`, `codeberg:OWNER/REPO` or `forgejo:HOST/OWNER/REPO`. */
export function parseForgeProject(text: string, env: Environment): ForgeProject {
  const [, prefix, rest = ""] = /^(github|gitlab|codeberg|forgejo):(.*)$/.exec(text) ?? [];
  const service = prefix as ServiceName | undefined;
  const [, scheme, host, path = ""] =
    service === "forgejo" ? (/^(https?:\/\/)?([^@?#\s]+)\/([^/]+\/[^/]+)\/?$/.exec(rest) ?? []) : [];
  const site = host && `${scheme ?? (LOOPBACK.test(host) ? "http://" : "https://")}${host}`;
  const project = service && projectAt(service, site, service === "forgejo" ? path : rest, env);
  if (project) return { ...project, label: text };
  throw new ClydeError("usage", `"${text}" is not a repository on a forge`, {
    hint: "write github:OWNER/REPO, gitlab:GROUP/REPO, codeberg:OWNER/REPO or forgejo:HOST/OWNER/REPO",
  });
}

/**
 * The project at a repository's web address, or `undefined` if it is none. A host other than github.com, gitlab.com
 * and codeberg.org needs `kind`, unless an API variable points at it. `baseUrl` is the forge's own address.
 */
export function forgeProjectOfUrl(
  url: string,
  env: Environment,
  { kind, baseUrl }: { kind?: ForgeKind | undefined; baseUrl?: string | undefined } = {},
): ForgeProject | undefined {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) return undefined;
  const { origin, pathname } = new URL(url.replace("://www.", "://"));
  const site = baseUrl?.replace(/\/+$/, "") ?? origin;
  const names = (Object.keys(SERVICES) as ServiceName[]).filter(
    (name) => !kind || SERVICES[name].kind === kind,
  );
  const isServedBy = (name: ServiceName): boolean =>
    `${env[SERVICES[name].apiVariable]}/`.startsWith(`${site}/`);
  const service = names.find((name) => serviceNamed(name).site === site) ?? kind ?? names.find(isServedBy);
  if (!service) return undefined;
  const path = `${origin}${pathname}`.startsWith(`${site}/`)
    ? `${origin}${pathname}`.slice(site.length)
    : pathname;
  // What follows the repository is one of its pages, which GitLab sets off with "/-/".
  const segments = (path.split("/-/")[0] ?? "").split("/").filter(Boolean);
  return projectAt(service, site, segments.slice(0, service === "gitlab" ? undefined : 2).join("/"), env);
}

function serviceNamed(name: ServiceName): Service {
  return SERVICES[name];
}

function projectAt(
  name: ServiceName,
  given: string | undefined,
  written: string,
  env: Environment,
): ForgeProject | undefined {
  const service = serviceNamed(name);
  const site = given ?? service.site;
  const path = written.replace(/(\.git)?\/?$/, "");
  const segments = path.split("/");
  const fits = name === "gitlab" ? segments.length >= 2 : segments.length === 2;
  if (!site || !URL.canParse(site) || !fits || !segments.every((segment) => SEGMENT.test(segment)))
    return undefined;
  const isPublicService = site === service.site;
  return {
    kind: service.kind,
    path,
    name: repositoryNameOf(path),
    label: isPublicService ? `${name}:${path}` : `${site}/${path}`,
    webUrl: `${site}/${path}`,
    apiUrl: apiOverride(service, env) ?? ((isPublicService && service.api) || site + API_PATHS[service.kind]),
  };
}

function apiOverride({ apiVariable }: Service, env: Environment): string | undefined {
  const url = env[apiVariable];
  if (!url) return undefined;
  if (/^https?:\/\//.test(url) && URL.canParse(url)) return url.replace(/\/+$/, "");
  throw new ClydeError("invalid-setting", `${apiVariable} is not an http or https URL`, {
    hint: "give the root of the API, such as https://HOST/api/v3, or unset it",
  });
}
