import { BlockList, isIP } from "node:net";
import type { Environment } from "../../context/host.js";
import { ClydeError } from "../../system/error.js";
import { credentialInUrl } from "../auth/credentials.js";
import { bareHost, isWebUrl, portOf, tryUrl, withoutUser } from "../url.js";

export interface ProxyServer {
  /** Without its login, which is in `headers`. */
  url: URL;
  headers: Record<string, string>;
}

/** The proxy that the environment names for a URL. As in curl, the lower-case variable wins. */
export function proxyFor(env: Environment, target: URL): ProxyServer | undefined {
  const variable = [`${target.protocol.slice(0, -1)}_proxy`, "all_proxy"]
    .flatMap((name) => [name, name.toUpperCase()])
    .find((name) => env[name]?.trim());
  if (!variable) return undefined;
  const exceptions = (env.no_proxy || env.NO_PROXY || "").toLowerCase().split(/[\s,]+/);
  if (exceptions.some((entry) => covers(entry, target))) return undefined;

  const value = env[variable]?.trim() ?? "";
  const url = tryUrl(value.includes("://") ? value : `http://${value}`);
  // An "@" after the host means that an unescaped password was taken for the host.
  if (!isWebUrl(url) || withoutUser(url).href.includes("@")) {
    throw new ClydeError("invalid-setting", `${variable} is not the URL of an HTTP or HTTPS proxy`, {
      hint: "write http://USER:PASSWORD@HOST:PORT, with the password percent-encoded; SOCKS is not supported",
    });
  }
  const login = credentialInUrl(url);
  return { url: withoutUser(url), headers: login ? { "proxy-authorization": login.authorization } : {} };
}

/** Whether one entry of `no_proxy` covers the URL. */
function covers(entry: string, target: URL): boolean {
  if (entry === "*") return true;
  const [, name = entry, port] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(target)) return false;
  const host = bareHost(target).replace(/\.$/, "");
  if (isIP(host)) return inNetwork(host, name);
  const domain = name.replace(/^\*?\.|\.$/g, "");
  return domain !== "" && `.${host}`.endsWith(`.${domain}`);
}

function inNetwork(address: string, network: string): boolean {
  const [family, width] = isIP(address) === 6 ? (["ipv6", 128] as const) : (["ipv4", 32] as const);
  const [, base = "", bits = width] = /^([^/]+)(?:\/(\d+))?$/.exec(network) ?? [];
  if (isIP(base) !== isIP(address) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(base, Number(bits), family);
  return list.check(address, family);
}
