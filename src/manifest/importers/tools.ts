import { parseLocator } from "../../package/request.js";
import { ANY_VERSION, normaliseRequirement } from "../../package/version/requirement.js";
import { type ImportedItem, leftOut } from "./importer.js";

// How asdf, mise and the version files name tools and versions.

const OTHER_NAMES = new Map([
  ["nodejs", "node"],
  ["golang", "go"],
  ["github-cli", "gh"],
  ["rg", "ripgrep"],
]);

/** Node's long-term lines, which are its even majors from 4 on. */
const NODE_LINES = "argon boron carbon dubnium erbium fermium gallium hydrogen iron jod krypton".split(" ");

/** The first of the versions, which is the one that those tools put first on PATH. */
export function importTool(tool: string, [version, ...others]: readonly string[]): ImportedItem[] {
  if (version === undefined) return [leftOut(tool, "it has no version")];
  const rest = others.map((other) => leftOut(`${tool} ${other}`, "a project has one version of each tool"));
  const [locator, requirement] = [locatorOf(tool), requirementOf(version)];
  if (!locator) return [leftOut(`${tool} ${version}`, "clyde has no such source"), ...rest];
  if (!requirement) return [leftOut(`${tool} ${version}`, "that is not a version number"), ...rest];
  return [{ kind: "tool", locator, requirement }, ...rest];
}

function locatorOf(tool: string): ReturnType<typeof parseLocator> | undefined {
  const [, backend = "core", name = ""] = /^(?:([\w-]+):)?(.*)$/s.exec(tool) ?? [];
  const isProject = /^[\w.-]+(\/[\w.-]+)+$/.test(name);
  try {
    if (isProject && backend === "aqua") return parseLocator(`aqua/${name}`);
    if (isProject && backend === "gitlab") return parseLocator(`gitlab:${name}`);
    if (isProject && (backend === "github" || backend === "ubi")) return parseLocator(`github:${name}`);
    return backend === "core" && /^[\w-]+$/.test(name)
      ? parseLocator(OTHER_NAMES.get(name) ?? name)
      : undefined;
  } catch {
    return undefined;
  }
}

/** There `1.9` is any 1.9.x and `1.9.5` is exact. Here both would allow 1.10. */
function requirementOf(version: string): string | undefined {
  if (["latest", "stable", "node"].includes(version)) return ANY_VERSION;
  const line = NODE_LINES.indexOf(version.toLowerCase().replace(/^lts[/-]/, ""));
  if (line >= 0) return `^${4 + 2 * line}`;
  const number = version.replace(/^(prefix:|latest:)?(v|go)?/, "").replace(/(\.[x*])+$/, "");
  if (!/^\d+(\.\d+)?$|^\d+\.\d+\.\d+([-+][\w.+-]+)?$/.test(number)) return undefined;
  try {
    return normaliseRequirement(`${["^", "~"][number.split(".").length - 1] ?? "="}${number}`);
  } catch {
    return undefined;
  }
}
