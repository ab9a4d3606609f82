import { type ClientRequest, type RequestOptions, request as requestPlainly } from "node:http";
import { Agent, request as requestSecurely } from "node:https";
import { isIP } from "node:net";
import type { Duplex } from "node:stream";
import { connect } from "node:tls";
import { bareHost } from "../url.js";
import { trustingContext } from "./authorities.js";
import { proxyRefusal } from "./network-error.js";
import type { ProxyServer } from "./proxy.js";
import { onread } from "./socket-tap.js";

export interface SecureOptions extends RequestOptions {
  /** Ends a tunnel that is still being set up. Node keeps a request's own `signal` from its agent. */
  abandoned: AbortSignal;
}

const agents = new Map<string, Agent>();

/** An HTTPS request, tunnelled if there is a proxy. `authorities` is PEM text to trust beside the machine's. */
export function secureRequest(
  url: URL,
  options: SecureOptions,
  proxy: ProxyServer | undefined,
  authorities: string | undefined,
): ClientRequest {
  const key = JSON.stringify([proxy, authorities]);
  let agent = agents.get(key);
  if (!agent) {
    const secureContext = trustingContext(authorities ?? "");
    const settings = { keepAlive: true, onread, secureContext };
    agent = proxy ? new TunnelAgent(proxy, settings) : new Agent(settings);
    agents.set(key, agent);
  }
  return requestSecurely(url, { ...options, agent });
}

/** Written out, since https-proxy-agent passes a proxy's refusal off as the origin's answer. */
class TunnelAgent extends Agent {
  constructor(
    private readonly proxy: ProxyServer,
    settings: ConstructorParameters<typeof Agent>[0],
  ) {
    super(settings);
  }

  override createConnection(
    options: RequestOptions,
    done?: (error: Error | null, stream: Duplex) => void,
  ): undefined {
    const fail = (error: Error): void => done?.(error, undefined as never);
    const { abandoned, port, servername } = options as SecureOptions & { servername?: string };
    const host = options.host ?? "";
    const address = `${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
    const { url, headers } = this.proxy;
    const { secureContext } = this.options;
    const send = url.protocol === "https:" ? requestSecurely : requestPlainly;
    send(url, {
      method: "CONNECT",
      path: address,
      headers: { host: address, ...headers },
      agent: false,
      signal: abandoned,
      ...{ secureContext, servername: serverNameOf(url) },
    })
      .on("error", fail)
      .on("connect", ({ statusCode = 0 }, socket) => {
        if (statusCode === 200)
          return done?.(null, connect({ socket, host, servername, secureContext, ...{ onread } }));
        socket.destroy();
        fail(proxyRefusal(this.proxy, address, statusCode));
      })
      .end();
    return undefined;
  }
}

/** Without this, Node checks a proxy's certificate against the Host header, which names the origin. */
export function serverNameOf(url: URL): string {
  return isIP(bareHost(url)) ? "" : url.hostname;
}
