import type { Arch, System } from "./platform.js";
import {
  CPU_HINTS,
  CPU_WORDS,
  FOREIGN,
  type Spellings,
  SYSTEM_HINTS,
  SYSTEM_WORDS,
  separateWords,
} from "./platform-words.js";

/** What a release asset's file name says of it. */
export interface AssetName {
  arch: Arch | "any" | undefined;
  os: System | "any" | undefined;
  /** "triple-musl" is a Rust or Zig target, which is linked statically; other musl builds may not be. */
  runtime: "static" | "triple-musl" | "musl" | "gnu" | undefined;
  /** Such as ".tar.gz"; "" for a bare executable. */
  format: string;
  /** What is left besides the project's name, the platform and the version: "server", "extended". */
  flavour: string[];
  numbers: string[];
}

const FORMAT =
  /(?:\.tar(?:\.(?:gz|xz|bz2|zst|zstd))?|\.(?:tgz|txz|tbz2?|tzst|zip|deb|apk|mpf)|(?:\.(?:exe|appimage))?(?:\.(?:gz|xz|bz2|zst))?)$/;
/** Whatever follows an archive's name, as in `tool.tar.gz.sig`, is about the archive. */
const ABOUT_AN_ASSET = /\.(?:tar|tgz|zip|gz|xz|deb|appimage|so)[-_.]/;
const PROGRAM_EXTENSION =
  /^(?:bin|elf|app|static|musl|gnu|glibc|portable|final|release|(?:v|rc|beta|alpha)\d*)$/;
const SCRIPT_EXTENSION = /^(?:sh|bash|py|pyz|pl|rb|phar|js)$/;

const NOT_A_PROGRAM = new RegExp(
  `^(?:${[
    "src|sources?|vendor(?:ed)?|headers",
    "(?:sha\\d*|md5|b3|check)sums?\\d*|sha(?:1|256|512)|md5|sig|signatures?|sbom|provenance|attestations?",
    "dbg|dbgsym|debuginfo|debugsymbols|dsyms?|pdbs?|symbols",
    "docs|javadoc|manpages?|completions|licen[sc]es?|readme|changelog",
    "setup|installer",
  ].join("|")})$`,
);
const FILLER =
  /^(?:unknown|pc|none|apple|v|bin|binary|binaries|exe|elf|release|stable|final|latest|portable|msvc)$/;
const RUNTIME_WORD =
  /^(?:static|musl(?:eabi(?:hf)?)?|alpine|gnu(?:eabi(?:hf)?|llvm)?|glibc\d*|mingw\d*|w64)$/;
const NUMBER = /(?<![a-z0-9])v?\d+(?:\.\d+)*(?![a-z0-9])|(?<=[a-z])\d+(?:\.\d+)+/g;

/**
 * `undefined` for what is no program for a platform that we know: a signature, sources, an installer.
 * `project` keeps a name such as "mac-cleanup" from being read as a platform. With `anyEnding`, only the
 * platform can rule a file out.
 */
export function readAssetName(fileName: string, project = "", anyEnding = false): AssetName | undefined {
  const lower = fileName.toLowerCase();
  const format = FORMAT.exec(lower)?.[0] ?? "";
  const stem = lower.slice(0, lower.length - format.length);
  const words = new Words(separateWords(withoutProject(stem, project.toLowerCase())));
  const cpus = words.take(CPU_WORDS);
  const systems = words.take(SYSTEM_WORDS);
  const hints = words.take(CPU_HINTS);
  // A program's own name comes first and may look like a platform, so the last word counts.
  const os = systems.at(-1) ?? systemOfFormat(format) ?? words.find(SYSTEM_HINTS);
  const arch = archOf(cpus, hints, os);
  const rest = words.text.replace(NUMBER, " ").match(/[a-z0-9]+/g) ?? [];

  if (os === FOREIGN || arch === FOREIGN) return undefined;
  const flavour = rest.filter((word) => !FILLER.test(word) && !RUNTIME_WORD.test(word));

  const looksLikeProgram = (): boolean => {
    if (ABOUT_AN_ASSET.test(stem)) return false;
    // In "source-map-explorer" and "terraform-docs" such a word is part of the program's name.
    const ownWords = [
      /^(?![a-z\d]*sums?\b)[a-z]+/.exec(stem)?.[0],
      ...project.toLowerCase().split(/[^a-z0-9]/),
    ];
    if (rest.some((word) => NOT_A_PROGRAM.test(word) && !(os && arch && ownWords.includes(word))))
      return false;
    if (!/tar|zip|^\.t|deb|apk|mpf|exe|appimage/.test(format) && !mayBeProgram(words.text, os)) return false;
    // Without a word for Linux, an .apk is Android's.
    if (format === ".apk" && os !== "linux") return false;
    if (format.startsWith(".exe") && os !== "windows") return false;

    // Beside other words, as in "openshift-install", it may be the program's name.
    return !/^(install(er)?|setup)$/.test(flavour.join());
  };
  if (!anyEnding && !looksLikeProgram()) return undefined;

  // "universal" alone is as a rule for Macs, so it does not count here.
  const runsAnywhere =
    !os && (arch ?? "any") === "any" && /[-_.](bin|all|any|noarch)$/.test(stem) && format !== "";
  return {
    arch: runsAnywhere ? "any" : arch,
    os: runsAnywhere ? "any" : os,
    runtime: runtimeOf(lower, rest),
    format,
    flavour,
    numbers: words.text.match(NUMBER) ?? [],
  };
}

/** A name from which words are blanked out as they are understood. */
class Words {
  constructor(public text: string) {}

  /** The meanings, in the order of the name. */
  take<Meaning>(spellings: Spellings<Meaning>): Meaning[] {
    const found: [number, Meaning][] = [];
    for (const [meaning, pattern] of spellings) {
      this.text = this.text.replace(pattern, (word: string, start: number) => {
        found.push([start, meaning]);
        return " ".repeat(word.length);
      });
    }
    return found.sort(([a], [b]) => a - b).map(([, meaning]) => meaning);
  }

  find<Meaning>(spellings: Spellings<Meaning>): Meaning | undefined {
    return spellings.find(([, pattern]) => this.text.search(pattern) >= 0)?.[0];
  }
}

function withoutProject(stem: string, project: string): string {
  const same = (text: string): string => text.replaceAll("_", "-");
  const leads = project !== "" && same(stem).startsWith(same(project));
  const rest = stem.slice(project.length);
  return leads && /^($|[^a-z]|linux|win|mac|darwin|osx)/.test(rest) ? rest : stem;
}

function systemOfFormat(format: string): System | undefined {
  if (format.startsWith(".exe")) return "windows";
  return /^\.(appimage|deb)/.test(format) ? "linux" : undefined;
}

function archOf(
  cpus: readonly (typeof CPU_WORDS)[number][0][],
  hints: readonly (typeof CPU_HINTS)[number][0][],
  os: string | undefined,
): AssetName["arch"] | typeof FOREIGN {
  const cpu = cpus.at(-1);
  if (os === "macos" && cpus.includes("x86_64") && cpus.includes("aarch64")) return "any";
  // Macs have had no 32-bit programs for years, so there the short words mean the 64-bit CPUs.
  if (cpu === "arm") return os === "macos" ? "aarch64" : os === "windows" ? "armv7" : "armv6";
  if (cpu === "intel32") return os === "macos" ? "x86_64" : "x86";
  // "all" on Linux is as often "all features" as "all CPUs", so any other hint goes first.
  return cpu ?? hints.findLast((hint) => hint !== "any") ?? hints[0];
}

/** Whether a file that is no archive has the extension of a program, or none. */
function mayBeProgram(remainder: string, os: string | undefined): boolean {
  const extension = /\.([a-z][a-z0-9]*|7z)$/.exec(remainder)?.[1];
  if (extension === undefined || PROGRAM_EXTENSION.test(extension)) return true;
  // A script that is named after a system is that system's installer.
  return os === undefined && SCRIPT_EXTENSION.test(extension) && !/install/.test(remainder);
}

function runtimeOf(name: string, words: readonly string[]): AssetName["runtime"] {
  if (words.includes("static")) return "static";
  if (/(?:unknown|\d|arm|gc|le|390x)-linux-musl/.test(name)) return "triple-musl";
  if (/musllinux/.test(name) || words.some((word) => /^musl|^alpine/.test(word))) return "musl";
  return /manylinux/.test(name) ||
    words.some((word) => /^(gnu|glibc|mingw)/.test(word) && RUNTIME_WORD.test(word))
    ? "gnu"
    : undefined;
}
