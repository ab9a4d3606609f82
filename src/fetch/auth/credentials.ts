import { unescape as percentDecode } from "node:querystring";
import type { Context } from "../../context/context.js";
import { ClydeError } from "../../system/error.js";
import { oncePerCommand } from "../once-per-command.js";
import { bareHost, tryUrl } from "../url.js";
import { readNetrc } from "./netrc.js";

export interface Credential {
  /** The value of the Authorization header. Never shown. */
  authorization: string;
  /** Where it came from, for messages: "the token in GITHUB_TOKEN". */
  source: string;
}

const FORGES = [
  {
    origins: [
      "https://github.com",
      "https://api.github.com",
      "https://codeload.github.com",
      "https://raw.githubusercontent.com",
    ],
    apiVariable: "CLYDE_GITHUB_API_URL",
    tokenVariables: ["CLYDE_GITHUB_TOKEN", "GITHUB_TOKEN"],
  },
  {
    origins: ["https://gitlab.com"],
    apiVariable: "CLYDE_GITLAB_API_URL",
    tokenVariables: ["CLYDE_GITLAB_TOKEN", "GITLAB_TOKEN"],
  },
  {
    origins: ["https://codeberg.org"],
    apiVariable: "CLYDE_CODEBERG_API_URL",
    tokenVariables: ["CLYDE_CODEBERG_TOKEN"],
  },
];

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
  const forges = FORGES.filter(
    ({ origins, apiVariable }) => origins.includes(origin) || isOrigin(host.env[apiVariable]),
  );
  return [
    ...configured.map(([, { token_env }]) => token_env),
    ...forges.flatMap(({ tokenVariables }) => tokenVariables),
  ];
}

export function tokenFor(context: Context, url: URL): Credential | undefined {
  for (const variable of tokenVariablesFor(context, url)) {
    const token = context.host.env[variable];
    if (token?.trim()) return bearer(token, `the token in ${variable}`);
  }
  return undefined;
}

export function netrcLoginFor(context: Context, url: URL): Credential | undefined {
  const logins = netrcOf(context);
  const { login = "", password } = logins.get(url.host) ?? logins.get(bareHost(url)) ?? {};
  return password === undefined ? undefined : basic(login, password, "the login in .netrc");
}
