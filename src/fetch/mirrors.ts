import { parseUrl } from "./url.js";

const HINT = "correct the `mirrors` setting; a replacement starts with https://, http:// or file://";

/** The URL after the `mirrors` setting, where the longest matching prefix wins. */
export function mirrored(mirrors: Readonly<Record<string, string>>, url: string): string {
  const [match] = Object.entries(mirrors)
    .filter(([prefix]) => hasPrefix(url, prefix))
    .sort(([a], [b]) => b.length - a.length);
  if (!match) return url;
  const [prefix, replacement] = match;
  // Parsing closes the host with a slash, so that the rest of the URL cannot lengthen it.
  const base = parseUrl(replacement, ["http", "https", "file"], HINT).href;
  const rest = url.slice(prefix.length);
  const meetsAtSlash = (prefix.endsWith("/") || rest.startsWith("/")) && !base.includes("?");
  return meetsAtSlash ? `${base.replace(/\/$/, "")}/${rest.replace(/^\//, "")}` : base + rest;
}

/** `https://example.com` is no prefix of `https://example.com.other.net`. */
function hasPrefix(url: string, prefix: string): boolean {
  const endsInHost = /^\w+:\/\/[^/]+$/.test(prefix);
  return url.startsWith(endsInHost ? `${prefix}/` : prefix);
}
