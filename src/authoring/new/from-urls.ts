import { unescape as percentDecoded } from "node:querystring";
import type { Context } from "../../context/context.js";
import { NAME_PATTERN } from "../../package/definition/name.js";
import { readAssetName } from "../../package/platform/asset-name.js";
import { versionOfTag } from "../../package/version/tag-version.js";
import { forgeProjectOfUrl } from "../../sources/forge/project.js";
import { ClydeError } from "../../system/error.js";
import { checkAssetUrl } from "../asset-url.js";
import { chooseFromUrls } from "../choose-assets.js";
import { checkVersion } from "../edit/write-release.js";
import { fetcherSection } from "./from-forge.js";
import type { NewOptions, Upstream } from "./upstream.js";

const VERSION_IN_PATH = /(?<![\d.])\d+(?:\.\d+)+(?:-(?:alpha|beta|rc)\.?\d*)?/;

export function upstreamAtUrls(context: Context, urls: readonly string[], options: NewOptions): Upstream {
  const paths = urls.map((url) => percentDecoded(new URL(checkAssetUrl(url)).pathname));
  const [first = ""] = urls;
  const project = first.includes("/releases/") ? forgeProjectOfUrl(first, context.host.env) : undefined;
  const name =
    options.name ?? project?.name ?? agreed(paths.map(nameIn), "the package's name", "--name NAME");
  const version = options.release ?? agreed(paths.map(versionIn), "the version", "--release VERSION");
  return {
    heading: { name, homepage: project?.webUrl, repository: project?.webUrl },
    version: checkVersion(version),
    offers: chooseFromUrls(context, urls, { name, archOs: options.archOs }),
    publication: { project },
    fetcher: project ? fetcherSection(project) : "fetcher: Off\n",
  };
}

/** The words of a file's name up to its version or its platform. Where there are none, an npm scope. */
function nameIn(path: string): string | undefined {
  const [, scope, file = ""] = /^(?:@([^/]+)|.*)?\/([^/]*)$/.exec(path) ?? [path, undefined, path];
  const words = (file.split(/[.@]/)[0] ?? "").toLowerCase().split(/(?=[-_])/);
  const isLabel = (word: string): boolean => {
    const read = readAssetName(`a-${word}`);
    return /^[-_](v?\d|x86$)/.test(word) || Boolean(read?.os ?? read?.arch);
  };
  const end = words.findIndex(isLabel);
  const name = words.slice(0, end < 0 ? undefined : end).join("") || scope;
  return name && NAME_PATTERN.test(name) ? name : undefined;
}

function versionIn(path: string): string | undefined {
  const written = path.split("/").findLast((segment) => VERSION_IN_PATH.test(segment));
  return written && versionOfTag(VERSION_IN_PATH.exec(written)?.[0] ?? "");
}

function agreed(guesses: readonly (string | undefined)[], subject: string, flag: string): string {
  const [guess, ...others] = new Set(guesses.filter((one) => one !== undefined));
  if (guess && others.length === 0) return guess;
  const seen = guess ? `, which give ${[guess, ...others].join(" and ")}` : "";
  throw new ClydeError("ambiguous", `cannot tell ${subject} from the URLs${seen}`, { hint: `give ${flag}` });
}
