import { ClydeError } from "../system/error.js";
import { publicUrl } from "../system/public-url.js";

/** Gives `undefined` for bad text, since the error of `new URL` carries the text, password and all. */
export function tryUrl(text: string, base?: URL): URL | undefined {
  return URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
}

export function isWebUrl(url: URL | undefined): url is URL {
  return url?.protocol === "http:" || url?.protocol === "https:";
}

/** `hint` says where the URL was written and what belongs there. */
export function parseUrl(text: string, schemes: readonly string[], hint: string): URL {
  const url = tryUrl(text);
  if (!url) throw new ClydeError("invalid-file", `"${publicUrl(text)}" is not a URL`, { hint });
  if (!schemes.includes(url.protocol.slice(0, -1))) {
    const message = `cannot fetch ${publicUrl(text)}: its scheme is not one of ${schemes.join(", ")}`;
    throw new ClydeError("unsupported", message, { hint });
  }
  return url;
}

export function withoutUser(url: URL): URL {
  return Object.assign(new URL(url), { username: "", password: "" });
}

/** Without the brackets of an IPv6 address. */
export function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

export function portOf(url: URL): number {
  return Number(url.port) || (url.protocol === "https:" ? 443 : 80);
}
