import type { Arch, System } from "./platform.js";

// How projects spell platforms in file names. In each table the first spelling that fits a word wins.

/** A CPU or system that we recognise only to stay away from it. */
export const FOREIGN = "foreign";

export type Spellings<Meaning> = readonly (readonly [Meaning, RegExp])[];

function wholeWords<Meaning>(table: readonly (readonly [Meaning, string])[]): Spellings<Meaning> {
  return table.map(([meaning, source]) => [
    meaning,
    new RegExp(`(?<![a-z0-9])(?:${source})(?![a-z0-9])`, "g"),
  ]);
}

/** "arm" has no version, and "intel32" is the bare word x86. */
export const CPU_WORDS = wholeWords<Arch | "arm" | "intel32" | typeof FOREIGN>([
  [FOREIGN, "(?:aarch64|arm64)[-_]?(?:be|32)|gnux32|armeb|armel|armv?[45][a-z]*|arm[-_]v?5(?!\\.\\d)"],
  ["x86_64", "(?:x86[-_.]?64|amd[-_]?64|x64|intel64)(?:[-_]?bits?)?"],
  [
    "aarch64",
    "(?:aarch|arm)[-_]?64(?:e|v8a?|[-_]v8a?|[-_]?bits?)?|arm[-_]?v8a?|arm8|(?<=apple[-_]|mac(?:os)?[-_])silicon",
  ],
  ["armv7", "arm(?:32)?[-_]?v?7(?:l|a|hf|hl|neon)?(?!\\.\\d)|armhf|thumbv7neon|armeabi"],
  ["armv6", "arm(?:32)?[-_]?v?6(?:l|hf|hl)?(?!\\.\\d)"],
  ["arm", "arm(?:32)?|aarch32"],
  ["x86", "i[3-6]86|(?<!\\d\\.)[36]86|x86[-_]?32|ia32|x32"],
  ["intel32", "x86"],
  ["riscv64", "riscv[-_]?64(?:gc|a23)?|rv64(?:gc)?"],
  ["ppc64le", "(?:ppc|powerpc)64[-_]?(?:le|el)|ppcle[-_]?64"],
  ["ppc64", "(?:ppc|powerpc)64(?:be)?"],
  ["s390x", "s390x|s390[-_]64"],
  ["loongarch64", "loong(?:arch)?[-_]?64|la64"],
  [FOREIGN, "mips\\w*|sparc\\w*|(?:ppc|powerpc)(?:32)?|riscv(?:32\\w*)?|s390|ia64|hppa|m68k|sh4|e2k"],
  [FOREIGN, "arm(?:v\\d|64)[a-z0-9]*|wasm(?:32|64)|or1k|xtensa|csky|microblaze(?:el)?|sw[-_]?64"],
  [FOREIGN, "loong(?:son|arch)(?:32)?|rv32\\w*|parisc\\d*|hppa64|nds32"],
]);

/** Words that tell the CPU only when no other word does. A bare number must follow the system or end the name. */
export const CPU_HINTS = wholeWords<Arch | "any" | typeof FOREIGN>([
  ["any", "universal2?|noarch|all|any|fat|multiarch"],
  ["x86_64", "64[-_]?bits?|(?<= [-_.])64(?!\\.\\d)|(?<!\\d\\.)64$|intel"],
  ["x86", "32[-_]?bits?|(?<= [-_.])32(?!\\.\\d)|(?<!\\d\\.)32$"],
  // Some kind of ARM, but not which.
  [FOREIGN, "rpi\\d?|raspberry[-_]?pi\\d?|raspbian|raspi"],
]);

export const SYSTEM_WORDS = wholeWords<System | typeof FOREIGN>([
  ["android", "(?:linux[-_])?android(?:eabi)?|termux"],
  [FOREIGN, "(?:apple[-_])?(?:ios|iphoneos|tvos|watchos|visionos)|(?:linux[-_])?ohos|openharmony"],
  [
    FOREIGN,
    "wasi(?:p\\d)?|emscripten|plan9|aix|dragonfly(?:bsd)?|haiku|redox|fuchsia|hurd|zos|hpux|msdos|uefi",
  ],
  ["linux", "(?:many|musl)?linux(?:20\\d\\d)?|lnx"],
  ["macos", "(?:apple[-_])?darwin\\d*|mac[-_]?os[-_]?x?\\d*|os[-_]?x\\d*|mac"],
  ["windows", "windows\\d*|win(?:7|8|10|11|nt)?"],
  ["freebsd", "freebsd\\d*"],
  ["netbsd", "netbsd\\d*"],
  ["openbsd", "openbsd\\d*"],
  ["illumos", "illumos|solaris|sunos|smartos"],
]);

/** Words that tell the system only when no other word does. They stay part of the name, as a flavour. */
export const SYSTEM_HINTS = wholeWords<System>([
  [
    "linux",
    "(?:ubuntu|debian|centos|rhel|fedora|alpine|rocky|opensuse|amzn)\\d*|el\\d+|musl\\w*|glibc\\d*|lin",
  ],
  ["windows", "msvc\\d*|mingw\\d*|w64|cygwin|msys2?"],
  ["macos", "apple|catalina|big[-_]?sur|monterey|ventura|sonoma|sequoia"],
]);

const GLUED_SYSTEM = "linux|windows|win|darwin|macosx?|mac|osx|apple|(?:free|net|open)bsd|solaris|android";
const GLUED_CPU =
  "x86|x64|x32|amd64|arm[a-z0-9]*|aarch64|i?[36]86|ia32|32|64|(?:ppc|mips|riscv|s390|loong)[a-z0-9]*|" +
  "static|musl|universal|intel|silicon|m[1-4]";
const GLUED = new RegExp(`(?<![a-z0-9])(${GLUED_SYSTEM})(${GLUED_CPU})(?=bit|[^a-z0-9]|$)`, "g");

/** Lower case, with `linux64`, `winarm64` and `amd64v3` taken apart. */
export function separateWords(name: string): string {
  return name
    .toLowerCase()
    .replace(/(?<=\d\.\d+)(?=linux|win|darwin|mac|osx)/, "-")
    .replace(/(?<![a-z0-9])woa64(?![a-z0-9])/, "windows-arm64")
    .replace(GLUED, "$1-$2")
    .replace(/(amd64|x86_64|x64)(v[1-4]|musl|linux)/g, "$1-$2")
    .replace(/(?<=(?:mac|macos|osx|darwin|apple)[-_.])m[1-4](?![a-z0-9])/, "arm64");
}

/** Where the first platform word starts, or -1. */
export function firstPlatformWord(name: string): number {
  const lower = name.toLowerCase();
  const patterns = [...CPU_WORDS, ...SYSTEM_WORDS].map(([, pattern]) => pattern);
  const starts = [...patterns, GLUED, /(?<![a-z0-9])(universal2?|(32|64)-?bit)(?![a-z0-9])/]
    .map((pattern) => lower.search(pattern))
    .filter((start) => start >= 0);
  return starts.length > 0 ? Math.min(...starts) : -1;
}
