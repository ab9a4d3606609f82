import { readdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import * as tls from "node:tls";
import type { Context } from "../../context/context.js";
import { NODE_EXTRA_AUTHORITIES } from "../../context/host.js";
import { messageOf } from "../../system/error.js";

/** What OpenSSL, curl, git, Nix and Node read. */
const FILE_VARIABLES = [
  "SSL_CERT_FILE",
  "CURL_CA_BUNDLE",
  "GIT_SSL_CAINFO",
  "NIX_SSL_CERT_FILE",
  "NODE_EXTRA_CA_CERTS",
];
const FOLDER_VARIABLES = ["SSL_CERT_DIR", "GIT_SSL_CAPATH"];

/** A system has one of these, under one name or several. */
const SYSTEM_STORES = [
  "/etc/ssl/certs/ca-certificates.crt", // Debian, Ubuntu, Arch, Alpine, NixOS
  "/etc/pki/tls/certs/ca-bundle.crt", // Fedora, Red Hat
  "/etc/ssl/ca-bundle.pem", // SUSE
  "/etc/ssl/cert.pem", // macOS, the BSDs
  "/etc/openssl/certs", // NetBSD
  "/etc/ssl/certs",
];

const CERTIFICATE = /-----BEGIN (?:TRUSTED )?CERTIFICATE-----[^-]+-----END (?:TRUSTED )?CERTIFICATE-----/g;

const namedByHost = new WeakMap<Context["host"], string>();

/** The PEM text of the authorities that the user's variables name. A stale variable is only a warning. */
export function namedAuthorities({ host, report }: Pick<Context, "host" | "report">): string {
  const read = (variable: string): string[] => {
    const value = host.env[variable] ?? "";
    const paths = FOLDER_VARIABLES.includes(variable) ? value.split(delimiter) : [value];
    return paths.filter(Boolean).flatMap((path) => {
      try {
        return readCertificates(resolve(host.cwd, path));
      } catch (error) {
        report({ type: "warning", message: `${variable} is ignored: ${messageOf(error)}` });
        return [];
      }
    });
  };
  const text = namedByHost.get(host) ?? [...FILE_VARIABLES, ...FOLDER_VARIABLES].flatMap(read).join("\n");
  namedByHost.set(host, text);
  return text;
}

/**
 * Trusts Node's authorities, the system's and those in `named`. The `ca` option would replace Node's, and parsing
 * them again doubles the 50 ms that this takes.
 */
export function trustingContext(named: string): tls.SecureContext {
  const secure = tls.createSecureContext();
  // One at a time, since OpenSSL stops reading a text at its first damaged certificate.
  for (const certificate of furtherCertificates(named)) secure.context.addCACert(certificate);
  return secure;
}

/** The system's authorities and those in `named` that Node lacks, each once. */
export function furtherCertificates(
  named: string,
  systemStores: readonly string[] = SYSTEM_STORES,
): string[] {
  // Node 22.15 and later can read the stores of Windows and macOS.
  const { getCACertificates } = tls as { getCACertificates?: (kind: "system") => string[] };
  const hasKeychain = process.platform === "win32" || process.platform === "darwin";
  const all = [
    // Node forgets these once a context has any authority of its own.
    ...firstReadable([NODE_EXTRA_AUTHORITIES]),
    ...((hasKeychain && getCACertificates?.("system")) || []),
    // On Windows, any user could make C:\etc.
    ...(process.platform === "win32" ? [] : firstReadable(systemStores)),
    ...(named.match(CERTIFICATE) ?? []),
  ];
  const compact = (pem: string): string => pem.replace(/\s/g, "");
  const known = new Set(tls.rootCertificates.map(compact));
  return all.filter((pem) => known.size < known.add(compact(pem)).size);
}

function firstReadable(paths: readonly (string | undefined)[]): string[] {
  for (const path of paths) {
    try {
      if (path) return readCertificates(path);
    } catch {
      // Another system's place.
    }
  }
  return [];
}

/** A folder may also hold links that lead nowhere, and keys that are not ours to read. */
function readCertificates(path: string): string[] {
  if (!statSync(path).isDirectory()) return readFileSync(path, "latin1").match(CERTIFICATE) ?? [];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && /\.(\d+|pem|crt)$/.test(entry.name))
    .flatMap(({ name }) => firstReadable([join(path, name)]));
}
