import { ClydeError } from "../system/error.js";
import { publicUrl } from "../system/public-url.js";
import { checkName } from "./definition/name.js";
import { readRequirement } from "./version/requirement.js";

export type PackageLocator =
  | { kind: "store"; name: string; store?: string }
  | { kind: "file"; path: string }
  /** `project` is as typed, such as `github:OWNER/REPO`. `asset` settles an ambiguous choice of asset, and `as` names the package. */
  | { kind: "forge"; project: string; asset?: string; as?: string };

export interface PackageRequest {
  locator: PackageLocator;
  /** Absent when none was given. */
  requirement?: string;
}

const PACKAGE_FILE = /\.ya?ml$/i;
const FORGE = /^(github|gitlab|codeberg|forgejo):/;
const ADDRESS = /^(?:[a-z+]+:\/\/(?:[^/@]*@)?|git@)/i;
const FORGE_HOSTS: Readonly<Record<string, string>> = {
  "github.com": "github",
  "gitlab.com": "gitlab",
  "codeberg.org": "codeberg",
};

/** Reads `NAME`, `STORE/NAME`, `FILE.yaml` or `FORGE:PROJECT[ as NAME]`, each with an optional `@REQUIREMENT`. */
export function parseRequest(text: string): PackageRequest {
  // A tag may have an "@" in it, and so may an address or a folder on the way to a package file.
  const isWhole = !FORGE.test(text) && (PACKAGE_FILE.test(text) || ADDRESS.test(text));
  const [, name, requirement] =
    (!isWhole && (/^(.*\.ya?ml)@(.*)$/i.exec(text) ?? /^(.+?)@(.*)$/.exec(text))) || [];
  if (name === undefined || requirement === undefined) return { locator: parseLocator(text) };
  if (requirement === "") {
    throw new ClydeError("usage", `${text} has no requirement after the "@"`, {
      hint: `a shell takes > and < for redirections: write "${name}@>= 1.2", with the quotes and the space`,
    });
  }
  return { locator: parseLocator(name), requirement: readRequirement(requirement) };
}

export function parseLocator(text: string): PackageLocator {
  if (FORGE.test(text)) {
    const [, project = text, as] = /^(\S+) +as +(.+)$/.exec(text) ?? [];
    return { kind: "forge", project, ...(as && { as: checkName(as, "package") }) };
  }
  if (PACKAGE_FILE.test(text)) return { kind: "file", path: text };
  if (ADDRESS.test(text) || /^(www\.)?github\.com\//i.test(text)) {
    throw new ClydeError("usage", `${publicUrl(text)} is an address, not the name of a package`, {
      hint: forgeHint(text),
    });
  }
  const [, store, name] = /^(\w[^/]*)\/(.+)$/.exec(text) ?? [];
  if (store && name) {
    // A registry's full names have several parts, such as `sr.ht/~owner/tool` or `owner/repo#cmd/tool`.
    for (const part of name.split("/"))
      checkName(name.includes("/") ? part.replace(/^~|#/, "") : part, "package");
    return { kind: "store", store: checkName(store, "store"), name };
  }
  return { kind: "store", name: checkName(text, "package") };
}

export function describeLocator(locator: PackageLocator): string {
  return locator.kind === "store" ? locator.name : locator.kind === "file" ? locator.path : locator.project;
}

/** How to write a repository that was given by its address, or as a bare `OWNER/REPO`. */
export function forgeHint(text: string): string {
  const address = text.replace(ADDRESS, "").replace(/^www\.|[?#@].*|\/-\/.*/g, "");
  const [first = "", ...rest] = address.split(/\/|:(?!\d+\/)/).filter(Boolean);
  const hasHost = ADDRESS.test(text) || first.includes(".");
  const forge = hasHost ? FORGE_HOSTS[first.toLowerCase()] : "github";
  const segments = (hasHost ? rest : [first, ...rest]).slice(0, forge === "gitlab" ? undefined : 2);
  const path = segments.length < 2 ? "OWNER/REPO" : segments.join("/").replace(/\.git$/, "");
  return forge
    ? `for the releases of that repository, write ${forge}:${path}`
    : `for a repository's releases, write github:${path}, gitlab:${path} or forgejo:${first}/${path}`;
}

/** The requests with a command's `--as` applied. */
export function withName(requests: readonly PackageRequest[], as: string | undefined): PackageRequest[] {
  if (as === undefined) return [...requests];
  const [request] = requests;
  if (requests.length !== 1 || request?.locator.kind !== "forge") {
    throw new ClydeError("usage", "--as applies to one package, from a forge", {
      hint: "write it like `github:OWNER/REPO --as NAME`",
    });
  }
  return [{ ...request, locator: { ...request.locator, as: checkName(as, "package") } }];
}
