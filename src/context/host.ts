import { closeSync, openSync, readSync } from "node:fs";
import { endianness, homedir } from "node:os";
import { join, relative } from "node:path";
import envPaths from "env-paths";
import {
  type Arch,
  type Libc,
  type Platform,
  parsePlatform,
  type System,
} from "../package/platform/platform.js";
import { ClydeError } from "../system/error.js";

export type Environment = Readonly<Record<string, string | undefined>>;

/** What we know of the machine and the process, read once at the entry point. */
export interface Host {
  env: Environment;
  cwd: string;
  platform: Platform;
  userHome: string;
  defaultHome: string;
  configFile: string;
  now: Date;
}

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

export function readHost(env: Environment = process.env): Host {
  const userHome = env[process.platform === "win32" ? "USERPROFILE" : "HOME"] || homedir();
  const paths = pathsFor(env, userHome);
  return {
    env,
    cwd: process.cwd(),
    platform: env.CLYDE_PLATFORM ? parsePlatform(env.CLYDE_PLATFORM) : detectPlatform(),
    userHome,
    defaultHome: paths.cache,
    configFile: join(paths.config, "config.yaml"),
    now: new Date(),
  };
}

/** env-paths reads only the process's own variables and home, so it is lent those of `env` for one call. */
function pathsFor(env: Environment, userHome: string): { cache: string; config: string } {
  const names = ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "LOCALAPPDATA", "APPDATA"];
  const own = names.map((name) => process.env[name]);
  const lend = (values: (string | undefined)[]): void => {
    for (const [index, name] of names.entries()) {
      if (values[index] === undefined) delete process.env[name];
      else process.env[name] = values[index];
    }
  };
  const given = names.map((name) => env[name]);
  lend(given);
  const { cache, config } = envPaths("clyde", { suffix: "" });
  lend(own);
  const rehomed = (path: string): string =>
    given.some((folder) => folder && path.startsWith(join(folder)))
      ? path
      : join(userHome, relative(homedir(), path));
  return { cache: rehomed(cache), config: rehomed(config) };
}

function detectPlatform(): Platform {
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
  if (process.arch === "ppc64") return endianness() === "LE" ? "ppc64le" : "ppc64";
  if (process.arch !== "arm") return ARCH_NAMES[process.arch];
  return String((process.config.variables as { arm_version?: string }).arm_version) === "6"
    ? "armv6"
    : "armv7";
}

/** The shell's ELF header names the system's loader. A musl loader that is merely installed proves nothing. */
function detectLibc(): Libc {
  try {
    const header = Buffer.alloc(4096);
    const descriptor = openSync("/bin/sh", "r");
    readSync(descriptor, header);
    closeSync(descriptor);
    return header.includes("/ld-musl-") ? "musl" : "gnu";
  } catch {
    return "gnu";
  }
}
