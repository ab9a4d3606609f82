import { STATUS_CODES } from "node:http";
import { ClydeError, messageOf, systemCode } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import type { ProxyServer } from "./proxy.js";

interface Details {
  hint: string;
  cause?: unknown;
  /** Another try may succeed. */
  transient?: boolean;
  status?: number;
  /** The wait that the server asked for. */
  retryAfterMs?: number | undefined;
}

export class NetworkError extends ClydeError {
  constructor(
    message: string,
    readonly details: Details,
  ) {
    super("network", message, details);
  }
}

const TRANSIENT_CODES =
  /^(ECONNRESET|ECONNABORTED|EPIPE|ETIMEDOUT|EAI_AGAIN|ENETRESET|HPE_|ERR_STREAM_|ERR_SSL_.*RECORD_MAC)/;
const CERTIFICATE_CODES = /CERT|SIGNATURE|ISSUER/;
const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut",
  ENOTFOUND: "the host is unknown",
  EAI_AGAIN: "the host could not be looked up",
  ETIMEDOUT: "the connection timed out",
  ENETUNREACH: "the network is unreachable",
  EHOSTUNREACH: "the host is unreachable",
  EPROTO: "the TLS handshake failed",
};

export function statusText(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ""}`.trim();
}

export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

export function connectionError(cause: unknown, url: URL, proxy: ProxyServer | undefined): ClydeError {
  if (cause instanceof ClydeError) return cause;
  const code = systemCode(cause) ?? "";
  const route = proxy ? ` through the proxy ${proxy.url.host}` : "";
  const hint = CERTIFICATE_CODES.test(code)
    ? "if your network has its own certificate authority, add it to the system's store, or name its PEM file in SSL_CERT_FILE or NODE_EXTRA_CA_CERTS"
    : proxy
      ? "check the proxy variables; `no_proxy` lists the hosts to reach directly"
      : "check your connection; behind a proxy, set https_proxy";
  const reason = REASONS[code] ?? (messageOf(cause).trim() || code);
  return new NetworkError(`cannot fetch ${publicUrl(url)}${route}: ${reason}`, {
    hint,
    cause,
    transient: TRANSIENT_CODES.test(code),
  });
}

export function silenceError(url: URL, seconds: number): NetworkError {
  return new NetworkError(`${publicUrl(url)} timed out: nothing came for ${seconds} s`, {
    hint: "check your connection, or raise CLYDE_TIMEOUT_SECONDS",
    transient: true,
  });
}

export function proxyRefusal(proxy: ProxyServer, host: string, status: number): NetworkError {
  return new NetworkError(`the proxy ${proxy.url.host} answered ${statusText(status)} for ${host}`, {
    hint: [401, 407].includes(status)
      ? "check the login in the proxy variable: http://USER:PASSWORD@HOST:PORT"
      : "check that the proxy allows that host, or list the host in `no_proxy`",
    transient: isTransientStatus(status),
  });
}
