import { cpus, endianness } from "node:os";
import type { Arch, Libc, Platform, System } from "../package/platform/platform.js";
import { ClydeError } from "../system/error.js";
import { elfLoaderOf } from "../system/processes/elf-loader.js";

const ARCH_NAMES: Readonly<Record<string, Arch>> = {
  x64: "x86_64",
  ia32: "x86",
  arm64: "aarch64",
  riscv64: "riscv64",
  s390x: "s390x",
  loong64: "loongarch64",
};
const SYSTEM_NAMES: Readonly<Record<string, System>> = {
  linux: "linux",
  darwin: "macos",
  win32: "windows",
  freebsd: "freebsd",
  netbsd: "netbsd",
  openbsd: "openbsd",
  sunos: "illumos",
  android: "android",
};

export function detectPlatform(): Platform {
  const [arch, os] = [detectArch(), SYSTEM_NAMES[process.platform]];
  if (!arch || !os) {
    throw new ClydeError(
      "unsupported",
      `clyde does not know the platform ${process.arch}-${process.platform}`,
      {
        hint: "set CLYDE_PLATFORM to one whose programs run here, such as x86_64-linux",
      },
    );
  }
  return os === "linux" ? { arch, os, libc: detectLibc() } : { arch, os };
}

function detectArch(): Arch | undefined {
  // Under Rosetta, Node sees an Intel process on an Apple CPU.
  if (process.platform === "darwin" && process.arch === "x64" && cpus()[0]?.model.includes("Apple"))
    return "aarch64";
  if (process.arch === "ppc64") return endianness() === "LE" ? "ppc64le" : "ppc64";
  if (process.arch !== "arm") return ARCH_NAMES[process.arch];
  return String((process.config.variables as { arm_version?: string }).arm_version) === "6"
    ? "armv6"
    : "armv7";
}

/** The shell's ELF header names the system's loader. A musl loader that is merely installed proves nothing. */
function detectLibc(): Libc {
  return elfLoaderOf("/bin/sh")?.includes("/ld-musl-") ? "musl" : "gnu";
}
