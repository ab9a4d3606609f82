import { posix } from "node:path";
import type { Platform } from "../../../package/platform/platform.js";
import { ClydeError } from "../../../system/error.js";
import { fullNameOf, lastSegmentOf, type RegistryEntry, type Replacements, repositoryOf } from "./entry.js";
import { entryFault } from "./fault.js";
import { needsCompiler } from "./obstacle.js";
import { entryOn, type GoPlatform, goPlatformOf, isEmulated, isSupported, semVerOf } from "./overrides.js";
import { renderTemplate, type TemplateValues } from "./template.js";
import { withoutPrefix } from "./tokens.js";

/** What the registry says of one tag on one platform. */
export interface RegistryDownload {
  /** With the overrides for the tag and the platform applied. */
  entry: RegistryEntry;
  tag: string;
  url: string;
  asset: string;
  format: string;
  /** The asset is the command itself. */
  isRaw: boolean;
  files: { name: string; src: string }[];
  /** The folder of the asset that every `src` starts from, if the entry names one. */
  root: string | undefined;
  /** For the entry's other templates, `Asset` included. */
  values: TemplateValues;
  checksum: { url: string; algorithm: string; values: TemplateValues } | undefined;
}

export type NoDownload = "unsupported" | "no_asset" | "error_message" | "compiler";

const KNOWN_ENDING =
  /\.(tar\.(br|bz2|gz|lz4|sz|xz|zst)|tbr|tbz2?|tgz|tlz4|tsz|txz|zip|gz|bz2|lz4|sz|xz|zst|dmg|pkg|rar|tar)$/;
const SOURCE_TYPES = ["github_content", "github_archive"];

/** `atTag` is what `entryAt` gives for the tag. */
export function downloadOf(
  atTag: RegistryEntry,
  tag: string,
  target: Platform,
  vars: Readonly<Record<string, string>> = {},
): RegistryDownload | NoDownload {
  const platform = goPlatformOf(target);
  const entry = entryOn(atTag, platform);
  if (!isSupported(entry, platform)) return "unsupported";
  if (entry.no_asset) return "no_asset";
  if (entry.error_message) return "error_message";
  if (needsCompiler(entry)) return "compiler";

  const format = entry.type === "github_archive" ? "tar.gz" : (entry.format ?? "");
  const common = { Version: tag, SemVer: semVerOf(entry, tag), Format: format, Vars: varsOf(entry, vars) };
  const valuesWith = (replacements: Replacements | undefined): TemplateValues => ({
    ...common,
    ...platformValues(entry, platform, replacements),
  });
  const naming = { entry, tag, format, isWindows: platform.os === "windows" };
  const { url, asset } = locate(naming, valuesWith(entry.replacements));
  const named = { Asset: asset, AssetWithoutExt: asset.replace(KNOWN_ENDING, "") };
  const values = { ...valuesWith(entry.replacements), ...named };
  const isRaw = format === "raw" || (format === "" && /^(|\.exe|\.jar)$/.test(extensionOf(asset, tag)));
  const listed = entry.files?.length ? entry.files : [{ name: lastSegmentOf(fullNameOf(entry)) }];
  const files = listed.map(({ name, src }) => ({
    name,
    src: sourceOf(
      naming,
      isRaw ? lastSegmentOf(asset) : renderTemplate(src || name, { ...values, FileName: name }),
    ),
  }));
  const root = entry.root && renderTemplate(entry.root, values);
  const own = entry.checksum?.replacements;
  const forChecksum = own && (Object.keys(own).length === 0 ? {} : { ...entry.replacements, ...own });
  const checksum = checksumOf(naming, url, forChecksum ? { ...valuesWith(forChecksum), ...named } : values);
  return { entry, tag, url, asset, format, isRaw, files, root, values, checksum };
}

export function releaseUrlOf(entry: RegistryEntry, tag: string, asset: string): string {
  return `https://github.com/${requiredRepository(entry)}/releases/download/${tag}/${asset}`;
}

interface Naming {
  entry: RegistryEntry;
  tag: string;
  format: string;
  isWindows: boolean;
}

function locate(naming: Naming, values: TemplateValues): { url: string; asset: string } {
  const { entry, tag } = naming;
  const rendered = (key: "asset" | "url" | "path"): string => {
    if (!entry[key]) throw entryFault(`a package of the type ${entry.type} needs "${key}"`);
    return finished(naming, renderTemplate(entry[key], values));
  };
  switch (entry.type) {
    case "github_release": {
      const asset = rendered("asset");
      return { url: releaseUrlOf(entry, tag, asset), asset };
    }
    case "github_content": {
      const asset = rendered("path");
      return { url: `https://raw.githubusercontent.com/${requiredRepository(entry)}/${tag}/${asset}`, asset };
    }
    case "github_archive":
      return {
        url: `https://github.com/${requiredRepository(entry)}/archive/refs/tags/${tag}.tar.gz`,
        asset: "",
      };
    case "http": {
      const url = webUrl(rendered("url"));
      return { url, asset: lastSegmentOf(url.replace(/[?#].*/, "")) };
    }
    default:
      throw entryFault(`the type "${entry.type ?? ""}" is unknown`);
  }
}

/** With the endings that the registry leaves out. */
function finished({ entry, tag, format, isWindows }: Naming, written: string): string {
  const lacksFormat =
    !["", "raw"].includes(format) && !written.endsWith(`.${format}`) && !KNOWN_ENDING.test(written);
  const name = lacksFormat && entry.append_ext !== false ? `${written}.${format}` : written;
  const completes = isWindows && (entry.complete_windows_ext ?? !SOURCE_TYPES.includes(entry.type ?? ""));
  const isProgram = format === "raw" || (format === "" && extensionOf(name, tag) === "");
  return completes && isProgram && !/\.(exe|jar)$/.test(name) ? name + windowsEndingOf(entry) : name;
}

function sourceOf({ entry, tag, isWindows }: Naming, written: string): string {
  const source = posix.normalize(written).replace(/^\/+/, "");
  return isWindows && extensionOf(source, tag) === "" ? source + windowsEndingOf(entry) : source;
}

function checksumOf(
  { entry, tag }: Naming,
  assetUrl: string,
  values: TemplateValues,
): RegistryDownload["checksum"] {
  if (!entry.checksum || entry.checksum.enabled === false) return undefined;
  const { type, asset = "", url = "", algorithm = "sha256" } = entry.checksum;
  if (type === "github_release")
    return { url: releaseUrlOf(entry, tag, renderTemplate(asset, values)), algorithm, values };
  if (type !== "http") return undefined;
  const written = renderTemplate(url, values);
  // The overlay names a file beside the asset, wherever that is.
  const isBeside = written.startsWith("./");
  return {
    url: isBeside ? assetUrl.replace(/[^/]*$/, () => written.slice(2)) : webUrl(written),
    algorithm,
    values,
  };
}

function platformValues(
  entry: RegistryEntry,
  platform: GoPlatform,
  replacements: Replacements = {},
): TemplateValues {
  const replaced = (word: string): string => replacements[word] ?? word;
  const arch = isEmulated(entry, platform) ? "amd64" : platform.arch;
  return { OS: replaced(platform.os), Arch: replaced(arch), GOOS: platform.os, GOARCH: platform.arch };
}

function varsOf({ vars = [] }: RegistryEntry, given: Readonly<Record<string, string>>): TemplateValues {
  const lacking = vars.find((item) => item.required && item.default === undefined && !(item.name in given));
  if (lacking) {
    throw new ClydeError(
      "unsupported",
      `its download depends on the variable ${lacking.name}, which clyde cannot set`,
      {
        hint: "install it from its forge, as github:OWNER/REPO with --asset",
      },
    );
  }
  const defaults = vars.flatMap((item) => (item.default === undefined ? [] : [[item.name, item.default]]));
  return { ...Object.fromEntries(defaults), ...given };
}

/** The dots of a version make no extension. */
function extensionOf(path: string, tag: string): string {
  return /\.[^./]*$/.exec(path.replaceAll(withoutPrefix(tag, "v"), ""))?.[0] ?? "";
}

function windowsEndingOf({ windows_ext: ending, type = "" }: RegistryEntry): string {
  return ending || (SOURCE_TYPES.includes(type) ? ".sh" : ".exe");
}

function requiredRepository(entry: RegistryEntry): string {
  const repository = repositoryOf(entry);
  if (!repository) throw entryFault('"repo_owner" and "repo_name" are missing');
  return repository;
}

/** A registry has no business with this machine's files. */
function webUrl(url: string): string {
  if (!/^https?:\/\//.test(url)) throw entryFault(`${url} is not an http or https URL`);
  return url;
}
