import { unescape as percentDecode } from "node:querystring";
import type { Context } from "../../context/context.js";
import { ClydeError } from "../../system/error.js";
import { oncePerCommand } from "../once-per-command.js";
import { bareHost, tryUrl } from "../url.js";
import { forgeTokenVariables, ghHostOf, isGitlab } from "./forge-tokens.js";
import { ghToken } from "./gh-token.js";
import { readNetrc } from "./netrc.js";

export interface Credential {
  /** The value of the Authorization header. Never shown. */
  authorization: string;
  /** Where it came from, for messages: "the token in GITHUB_TOKEN". */
  source: string;
  /** Further headers that carry it. */
  headers?: Record<string, string>;
}

const netrcOf = oncePerCommand(readNetrc);

export function bearer(token: string, source: string): Credential {
  return credential("Bearer", token, source);
}

export function basic(user: string, password: string, source: string): Credential {
  return credential("Basic", Buffer.from(`${user}:${password}`).toString("base64"), source);
}

export function credential(scheme: "Basic" | "Bearer", secret: string, source: string): Credential {
  if (/[^ -~]/.test(secret.trim())) {
    throw new ClydeError("invalid-setting", `${source} has a line break or a character that is not ASCII`, {
      hint: "set it to the token alone",
    });
  }
  return { authorization: `${scheme} ${secret.trim()}`, source };
}

export function credentialInUrl({ username, password }: URL): Credential | undefined {
  if (!username && !password) return undefined;
  return basic(percentDecode(username), percentDecode(password), "the login in the URL");
}

/** The variables that may hold this origin's token, the first choice first. */
export function tokenVariablesFor({ host, settings }: Context, { origin }: URL): string[] {
  const isOrigin = (text = ""): boolean =>
    tryUrl(text.includes("://") ? text : `https://${text}`)?.origin === origin;
  const configured = Object.entries(settings.auth).filter(([key]) => isOrigin(key));
  return [...configured.map(([, { token_env }]) => token_env), ...forgeTokenVariables(host.env, origin)];
}

/** What a URL is asked with, unless it has a login of its own. */
export function loginFor(context: Context, url: URL): Credential | undefined {
  return tokenFor(context, url) ?? netrcLoginFor(context, url) ?? ghLoginFor(context, url);
}

export function tokenFor(context: Context, url: URL): Credential | undefined {
  for (const variable of tokenVariablesFor(context, url)) {
    const token = context.host.env[variable];
    if (token?.trim()) return bearer(token, `the token in ${variable}`);
  }
  return undefined;
}

function netrcLoginFor(context: Context, url: URL): Credential | undefined {
  const logins = netrcOf(context);
  const { login = "", password } = logins.get(url.host) ?? logins.get(bareHost(url)) ?? {};
  if (password === undefined) return undefined;
  // GitLab's API takes no Basic login, and the password that its git takes is a token.
  const isToken = isGitlab(context.host.env, url.origin) && /^[!-~]+$/.test(password);
  return {
    ...basic(login, password, "the login in .netrc"),
    ...(isToken && { headers: { "private-token": password } }),
  };
}

function ghLoginFor(context: Context, { origin }: URL): Credential | undefined {
  const host = context.settings.offline ? undefined : ghHostOf(context.host.env, origin);
  const token = host && ghToken(context, host);
  return token ? bearer(token, "the token from `gh auth token`") : undefined;
}
