import { type Arch, emulatedPlatform, type Platform } from "../platform/platform.js";

/** How many of a file's first bytes tell its kind. */
export const HEAD_SIZE = 512;

export interface ProgramKind {
  format: "script" | "ELF" | "Mach-O" | "PE";
  /** Absent for a script, a universal binary, or a CPU that we cannot tell. */
  arch?: Arch | "another CPU" | undefined;
}

const ELF_MACHINES: Readonly<Record<number, ProgramKind["arch"]>> = {
  3: "x86",
  8: "another CPU",
  20: "another CPU",
  21: "ppc64",
  22: "s390x",
  40: "armv6",
  43: "another CPU",
  62: "x86_64",
  183: "aarch64",
  243: "riscv64",
  258: "loongarch64",
};
const MACH_CPUS: Readonly<Record<number, Arch>> = { 7: "x86", 16777223: "x86_64", 16777228: "aarch64" };
const PE_MACHINES: Readonly<Record<number, Arch>> = { 332: "x86", 34404: "x86_64", 43620: "aarch64" };

/** What a file's first bytes show it to be, if it is executable code. */
export function programKindOf(head: Uint8Array): ProgramKind | undefined {
  const padded = new Uint8Array(HEAD_SIZE);
  padded.set(head.subarray(0, HEAD_SIZE));
  const bytes = new DataView(padded.buffer);
  const magic = bytes.getUint32(0);
  if (magic >>> 16 === 0x2321) return { format: "script" };
  if (magic === 0x7f454c46) {
    const littleEndian = bytes.getUint8(5) === 1;
    const arch = ELF_MACHINES[bytes.getUint16(18, littleEndian)];
    return { format: "ELF", arch: arch === "ppc64" && littleEndian ? "ppc64le" : arch };
  }
  if (magic === 0xcffaedfe || magic === 0xcefaedfe)
    return { format: "Mach-O", arch: MACH_CPUS[bytes.getUint32(4, true)] };
  // A Java class starts the same, but its version number is larger than any count of CPUs.
  if (magic === 0xcafebabe && bytes.getUint32(4) < 20) return { format: "Mach-O" };
  if (magic >>> 16 !== 0x4d5a) return undefined;
  // An "actually portable executable" is a shell script too.
  if (magic === 0x4d5a7146) return { format: "script" };
  const header = bytes.getUint32(0x3c, true);
  return {
    format: "PE",
    arch: header + 6 <= HEAD_SIZE ? PE_MACHINES[bytes.getUint16(header + 4, true)] : undefined,
  };
}

export function runsOn({ format, arch }: ProgramKind, platform: Platform): boolean {
  if (format === "script") return true;
  if (format !== (platform.os === "windows" ? "PE" : platform.os === "macos" ? "Mach-O" : "ELF"))
    return false;
  const runsX86 = platform.os === "windows" || platform.arch === "x86_64";
  const older = platform.arch === "armv7" ? "armv6" : runsX86 ? "x86" : undefined;
  return [undefined, platform.arch, emulatedPlatform(platform)?.arch, older].includes(arch);
}

export function describeProgram({ format, arch }: ProgramKind): string {
  return `${format === "ELF" ? "an" : "a"} ${format} program${arch ? ` for ${arch === "armv6" ? "32-bit ARM" : arch}` : ""}`;
}
