import { defaultUrl } from "registry-url";
import type { Context } from "../context/context.js";
import { ClydeError } from "../system/error.js";
import { basic, bearer, type Credential, credential, credentialInUrl } from "./auth/credentials.js";
import { type NpmConfig, readNpmConfig, readNpmFile } from "./auth/npm-config.js";
import type { Access } from "./http/request.js";
import { oncePerCommand } from "./once-per-command.js";
import { isWebUrl, parseUrl, tryUrl } from "./url.js";

const NPM_URL = /^npm:(?:(@\w[\w.-]*)\/)?(\w[\w.-]*)@(\d+\.\d+\.\d+[\w.+-]*)$/;
const SOURCE = "the credential in your npm configuration";

const configOf = oncePerCommand(readNpmConfig);

export interface NpmTarball {
  /** Where nearly every registry keeps it. */
  url: string;
  access: Access;
  /** Asks the registry where it is, for those that keep it elsewhere. */
  lookUp(): Promise<string | undefined>;
}

/** Finds `npm:PACKAGE@VERSION` in the registry of the user's npm configuration. */
export function locateNpmTarball(context: Context, url: string): NpmTarball {
  const [, scope, name, version] = NPM_URL.exec(url) ?? [];
  if (!name || !version) {
    throw new ClydeError("invalid-file", `"${url}" is not an npm URL`, {
      hint: "write npm:PACKAGE@VERSION, with an exact version",
    });
  }
  const config = configOf(context);
  const written = (scope && config[`${scope}:registry`]) || config.registry || defaultUrl;
  const registry = parseUrl(written, ["http", "https"], "correct `registry` in your npm configuration");
  const base = registry.href.replace(/\/+$/, "");
  const proxy = config["https-proxy"] ?? config.proxy;
  const access: Access = {
    credentialFor: (target) => credentialFor(config, registry, target),
    proxyVariables: {
      ...(proxy && { http_proxy: proxy, https_proxy: proxy }),
      ...(config.noproxy && { no_proxy: config.noproxy }),
    },
    authorities: authoritiesOf(context, config),
  };
  return {
    url: `${base}/${scope ? `${scope}/` : ""}${name}/-/${name}-${version}.tgz`,
    access,
    async lookUp() {
      const { fetchText } = await import("./http/http.js");
      const accept = "application/vnd.npm.install-v1+json, application/json;q=0.8";
      const packument = `${base}/${scope ? `${scope}%2f` : ""}${name}`;
      const { status, text } = await fetchText(context, packument, { accept }, { access });
      return status === 200 ? tarballIn(text, version, registry) : undefined;
    },
  };
}

function tarballIn(packument: string, version: string, registry: URL): string | undefined {
  try {
    const url = tryUrl(JSON.parse(packument).versions[version].dist.tarball);
    if (!isWebUrl(url)) return undefined;
    // A registry behind a TLS terminator often writes its own address with http.
    if (url.host === registry.host) url.protocol = registry.protocol;
    return url.href;
  } catch {
    return undefined;
  }
}

/** npm keys a credential by host and path, as `//HOST/PATH/:_authToken`. The longest path wins. */
function credentialFor(config: NpmConfig, registry: URL, target: URL): Credential | undefined {
  const isRegistry = target.origin === registry.origin;
  // The key names no scheme, so plain http gets the credential only where the user chose plain http.
  if (target.protocol !== "https:" && !isRegistry) return undefined;
  const own = credentialAt(config, target);
  return own ?? (isRegistry ? (credentialAt(config, registry) ?? credentialInUrl(registry)) : undefined);
}

function credentialAt(config: NpmConfig, { host, pathname }: URL): Credential | undefined {
  const start = `//${host}${pathname.replace(/\/?$/, "/")}`;
  for (let key = start; key !== "//"; key = key.replace(/[^/]+$|\/$/, "")) {
    const [token, pair, user, password] = ["_authToken", "_auth", "username", "_password"].map((field) => {
      const value = config[`${key}:${field}`];
      return value?.includes("${") ? undefined : value;
    });
    if (token) return bearer(token, SOURCE);
    if (pair) return credential("Basic", pair, SOURCE);
    if (user && password) return basic(user, Buffer.from(password, "base64").toString(), SOURCE);
  }
  return undefined;
}

function authoritiesOf(context: Context, { cafile, ca }: NpmConfig): string | undefined {
  const own = readNpmFile(context, cafile) ?? ca?.replaceAll("\\n", "\n");
  // Naming any authority makes Node forget those of NODE_EXTRA_CA_CERTS.
  return own && `${own}\n${readNpmFile(context, context.host.env.NODE_EXTRA_CA_CERTS) ?? ""}`;
}
