import { type AssetFile, depthOf } from "./asset-files.js";

// The files that come along with a program: man pages, completions, docs, and what is of no use once installed.

const DOC_NAME =
  /^(readme|(un)?licen[sc]e|copying|copyright|notice|change(log|s)|news|history|authors|contribut(ors|ing)|credits|thanks|patents|third[-_]?party)(s?$|s?[-_.](?!(sh|py|js|exe)$))/i;
const DOC_EXTENSION = /\.(md|markdown|rst|adoc|txt|html|pdf)$/i;
const DOC_FOLDER = /^(?:(?:usr\/(?:local\/)?)?share\/doc\/[^/]+|docs?|licen[sc]es)(?=\/)/i;
const ASIDE_FOLDER =
  /^(?:(?:usr\/)?(?:share\/(?:doc|licenses|lintian|applications|icons|pixmaps|metainfo))|docs?|examples?|samples?|contrib|tests?|\.[^/]+)\/|\.dSYM\//i;
const ASIDE_NAME =
  /^(package\.json|(un)?install([-_.].*)?\.(sh|ps1|bat|cmd)|(un)?install|configure|autogen\.sh|makefile|dockerfile|\..*)$|\.(pdb|d|h|hpp|sig|asc|sha256|service|desktop|spdx\.json|cdx\.json)$/i;

type Shell = "bash" | "zsh" | "fish";

export function isDocument(file: AssetFile): boolean {
  if (file.program) return false;
  return depthOf(file) === 1 && (DOC_NAME.test(file.name) || DOC_EXTENSION.test(file.name));
}

/** Taken for a doc or a completion script by its extension alone, which a script's own data may have too. */
export function mayBeScriptData({ path, name }: AssetFile): boolean {
  return (
    /\.(txt|html|bash|zsh|fish|nu)$/.test(name) && !DOC_NAME.test(name) && !/complet|^docs?\//i.test(path)
  );
}

/** The folder of documentation that holds the file. */
export function docFolderOf({ path }: AssetFile): string | undefined {
  return DOC_FOLDER.exec(path)?.[0];
}

/** Neither a command nor anything that one needs. */
export function isAside({ path, name }: AssetFile): boolean {
  return ASIDE_FOLDER.test(path) || ASIDE_NAME.test(name);
}

/** The folder of the prefix that a man page goes into. */
export function manFolderOf({ path, name, start, program }: AssetFile): string | undefined {
  const [, section, compressed] = /(?<!\.so|\.\d+)\.([1-8])[a-z]{0,3}(\.gz)?$/.exec(name) ?? [];
  if (!section || program || /(^|\/)(lib|node_modules)\//.test(path)) return undefined;
  if (!compressed && !/^\s*['.]/.test(start) && !/(^|\/)(man|doc)/i.test(path) && /\d\.\d$/.test(name))
    return undefined;
  const language = /(?:^|\/)man\/([a-z]{2}(?:_[A-Z]{2})?\/)man\d\//.exec(path)?.[1] ?? "";
  return `share/man/${language}man${section}/`;
}

/** For any shell, those that we do not install for included. */
export function isCompletion(file: AssetFile): boolean {
  if (file.program && file.program.format !== "script") return false;
  const inFolder = /(^|[-_./])(auto_?)?complet(e|ions?)(\.d)?\/|\/site-functions\//i.test(file.path);
  const named = /\.(bash|zsh|fish|elv|nu)$|[-_.](auto)?completions?(\.\w+)?$|^_.*\.ps1$/i.test(file.name);
  return inFolder || named || file.start.startsWith("#compdef");
}

/** Where a completion script goes, under the name by which its shell looks for it. */
export function completionPathOf(file: AssetFile, commands: readonly string[]): string | undefined {
  const shell = isCompletion(file) || file.name.startsWith("_") ? shellOf(file) : undefined;
  // A script's own library may be named like a completion script.
  if (!shell || /^lib(?!.*complet)/.test(file.path)) return undefined;
  const stem = file.name.replace(/^_|([-_.]?(bash|zsh|fish|sh|(auto_?)?complet(e|ions?)))+$/gi, "");
  const isGeneric = stem === "" && /complet/i.test(file.path) && depthOf(file) <= 3;
  const command =
    [stem, file.name].find((name) => commands.includes(name)) ?? (isGeneric ? commands[0] : undefined);
  if (command === undefined) return undefined;
  return {
    bash: `\${bash_comp_dir}${command}`,
    zsh: `\${zsh_comp_dir}_${command}`,
    fish: `\${fish_comp_dir}${command}.fish`,
  }[shell];
}

function shellOf({ path, name, start }: AssetFile): Shell | undefined {
  if (/\.(ps1|elv|nu|ts|md)$/.test(name)) return undefined;
  if (start.startsWith("#compdef") || /^_[^.]+$/.test(name)) return "zsh";
  return path.match(/(?<![a-z])(bash|zsh|fish)(?![a-z])/g)?.at(-1) as Shell | undefined;
}
