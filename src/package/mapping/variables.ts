import { ClydeError } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import type { Platform } from "../platform/platform.js";

export type Variables = ReadonlyMap<string, string>;

export function variablesFor(name: string, platform: Platform, url: string): Variables {
  return new Map([
    ["exe_ext", platform.os === "windows" ? ".exe" : ""],
    ["doc_dir", `share/doc/${name}/`],
    ["bash_comp_dir", "share/bash-completion/completions/"],
    ["zsh_comp_dir", "share/zsh-completions/"],
    ["fish_comp_dir", "share/fish/vendor_completions.d/"],
    ["asset_name", assetNameOf(url)],
  ]);
}

export function expandVariables(text: string, variables: Variables): string {
  return text.replace(/\$\{([^}]*)\}?/g, (written, name: string) => {
    const value = written.endsWith("}") ? variables.get(name) : undefined;
    if (value !== undefined) return value;
    throw new ClydeError("mapping", `unknown variable ${written} in "${text}"`, {
      hint: didYouMean(name, variables.keys()) ?? `the variables are ${[...variables.keys()].join(", ")}`,
    });
  });
}

/** The name under which a single-file asset is mapped. */
export function assetNameOf(url: string): string {
  return decoded(escapedAssetNameOf(url));
}

/** The same, with its percent escapes as the URL writes them. */
export function escapedAssetNameOf(url: string): string {
  const segment =
    url
      .replace(/[?#].*/, "")
      .split("/")
      .at(-1) ?? "";
  return segment.replace(/(\.|%2[Ee])(gz|xz|bz2|zst)$/, "") || "asset";
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment).replace(/[/\\]/g, "_");
  } catch {
    return segment;
  }
}
