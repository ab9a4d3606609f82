import type { Context } from "../../context/context.js";
import type { Environment } from "../../context/host.js";
import { ClydeError } from "../../system/error.js";
import { VERSION } from "../../system/program.js";
import { publicUrl } from "../../system/public-url.js";
import { type Credential, credentialInUrl, loginFor, tokenFor } from "../auth/credentials.js";
import { forgeTokenVariables } from "../auth/forge-tokens.js";
import { isWebUrl, tryUrl, withoutUser } from "../url.js";
import { namedAuthorities } from "./authorities.js";
import { type Answer, discard, exchange } from "./exchange.js";
import { NetworkError, statusText } from "./network-error.js";
import { proxyFor } from "./proxy.js";
import type { Body } from "./read-text.js";

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
/** The only headers that follow a request to another origin. */
const PUBLIC_HEADERS = ["accept", "accept-encoding", "range"];

/** What the user's npm configuration adds to requests for an npm package. */
export interface Access {
  credentialFor(url: URL): Credential | undefined;
  proxyVariables: Environment;
  authorities: string | undefined;
}

export interface WebRequest {
  url: URL;
  /** With lower-case names. */
  headers: Record<string, string>;
  access?: Access | undefined;
  /** The body will be checked against a known sha256, so it may come over plain http. */
  verified?: boolean;
  /** The server is a forge, even if no variable says so, and so may answer without a login. */
  loginIsOptional?: boolean | undefined;
  /** Send no credential to the URL's origin. */
  anonymous?: boolean;
}

export interface Reply extends Answer {
  /** Where the credential that was sent came from. */
  credentialSource: string | undefined;
  /** A forge's credential was sent, which what is public does not need. */
  loginIsOptional: boolean;
  /** This is the answer without the credential, which was refused. */
  loginRefused?: boolean;
  /** If it has been read already. */
  body?: Body;
}

/** Follows redirects to the final answer, giving each origin its own credential and no other. */
export async function send(context: Context, request: WebRequest): Promise<Reply> {
  const { access } = request;
  let { url, headers } = request;
  if (context.settings.offline) {
    throw new ClydeError("offline", `cannot fetch ${publicUrl(url)} while offline`, {
      hint: "run the command again online",
    });
  }
  const ownCredential = (): Credential | undefined =>
    credentialInUrl(url) ?? access?.credentialFor(url) ?? tokenFor(context, url);
  // .netrc names a host and not an origin, so it serves only the URL that was asked for.
  let credential =
    headers.authorization || request.anonymous ? undefined : (ownCredential() ?? loginFor(context, url));

  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const answer = await exchange(context, {
      url: withoutUser(url),
      headers: {
        "user-agent": `clyde/${VERSION}`,
        ...headers,
        ...(credential && { ...credential.headers, authorization: credential.authorization }),
      },
      proxy: proxyFor({ ...context.host.env, ...access?.proxyVariables }, url),
      authorities: `${namedAuthorities(context)}\n${access?.authorities ?? ""}`,
    });
    const isForge = request.loginIsOptional || forgeTokenVariables(context.host.env, url.origin).length > 0;
    const loginIsOptional = credential !== undefined && isForge && url.origin === request.url.origin;
    const reply = { ...answer, credentialSource: credential?.source, loginIsOptional };
    context.report({ type: "detail", message: describe(reply) });
    const { location } = answer.message.headers;
    if (!location || !REDIRECTS.includes(answer.status)) return reply;
    discard(answer);
    const from = url;
    url = redirectTarget(from, location, request.verified === true);
    if (url.origin !== from.origin) [headers, credential] = [publicHeaders(headers), ownCredential()];
  }
  throw new NetworkError(`${publicUrl(request.url)} redirects more than ${MAX_REDIRECTS} times`, {
    hint: "check the URL; a server that wants a login may redirect for ever",
  });
}

export function publicHeaders(headers: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => PUBLIC_HEADERS.includes(name)));
}

function redirectTarget(from: URL, location: string, verified: boolean): URL {
  // Node reads header bytes as Latin-1, and servers send unescaped UTF-8.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  const to = tryUrl(escaped, withoutUser(from));
  const hint = "check the URL, or tell whoever runs that server";
  if (!isWebUrl(to))
    throw new NetworkError(`${publicUrl(from)} redirects to something that is no http or https URL`, {
      hint,
    });
  if (from.protocol === "https:" && to.protocol === "http:" && !verified)
    throw new NetworkError(`${publicUrl(from)} redirects to ${publicUrl(to)}, which is not secure`, { hint });
  return to;
}

function describe({ hop, status, credentialSource }: Reply): string {
  const circumstances = [
    hop.headers.range,
    credentialSource && `with ${credentialSource}`,
    hop.proxy && `through ${hop.proxy.url.host}`,
  ].filter(Boolean);
  return `${[`GET ${publicUrl(hop.url)}`, ...circumstances].join(", ")}: ${statusText(status)}`;
}
