import { ClydeError } from "../../system/error.js";

export const ARCHS = [
  "x86_64",
  "x86",
  "aarch64",
  "armv7",
  "armv6",
  "riscv64",
  "ppc64le",
  "ppc64",
  "s390x",
  "loongarch64",
] as const;
export const SYSTEMS = [
  "linux",
  "macos",
  "windows",
  "freebsd",
  "netbsd",
  "openbsd",
  "illumos",
  "android",
] as const;

export type Arch = (typeof ARCHS)[number];
export type System = (typeof SYSTEMS)[number];
export type Libc = "gnu" | "musl";

/** A machine to install for. `libc` is set on Linux only. */
export interface Platform {
  arch: Arch;
  os: System;
  libc?: Libc;
}

const KEY = new RegExp(`^(any|${ARCHS.join("|")})(?:-unknown)?-(any|${SYSTEMS.join("|")})(?:-(gnu|musl))?$`);

/** The usual spelling of a package file's platform key, or `undefined` for one that we do not know. */
export function normalisePlatformKey(key: string): string | undefined {
  const [, arch, os, libc] = KEY.exec(key === "any" ? "any-any" : key) ?? [];
  if (!arch || (libc && os !== "linux")) return undefined;
  return libc ? `${arch}-${os}-${libc}` : `${arch}-${os}`;
}

export function parsePlatform(text: string): Platform {
  const [arch, os, libc] = normalisePlatformKey(text)?.split("-") ?? [];
  if (!arch || arch === "any" || os === "any") {
    throw new ClydeError("usage", `"${text}" is not a platform`, {
      hint: `write ARCH-OS, with ARCH one of ${ARCHS.join(", ")} and OS one of ${SYSTEMS.join(", ")}`,
    });
  }
  return { arch, os, ...(os === "linux" && { libc: libc ?? "gnu" }) } as Platform;
}

/** The inverse of `parsePlatform`. */
export function everyPlatform(): Platform[] {
  const systems = SYSTEMS.flatMap((os): Omit<Platform, "arch">[] =>
    os === "linux" ? (["gnu", "musl"] as const).map((libc) => ({ os, libc })) : [{ os }],
  );
  return ARCHS.flatMap((arch) => systems.map((system) => ({ arch, ...system })));
}

export function platformName({ arch, os, libc }: Platform): string {
  return libc === "musl" ? `${arch}-${os}-musl` : `${arch}-${os}`;
}

/** The key that serves this platform best. */
export function bestKey(
  table: Readonly<Record<string, unknown>>,
  { arch, os, libc }: Platform,
): string | undefined {
  const withLibc = (key: string): string[] => (libc ? [`${key}-${libc}`, key] : [key]);
  return [...withLibc(`${arch}-${os}`), ...withLibc(`any-${os}`), `${arch}-any`, "any-any"].find(
    (key) => key in table,
  );
}

/** The platform whose programs this one can run through its system's emulator. */
export function emulatedPlatform({ arch, os }: Platform): Platform | undefined {
  return arch === "aarch64" && (os === "macos" || os === "windows") ? { arch: "x86_64", os } : undefined;
}

/**
 * The platform, then those whose programs it takes when it has none of its own, best first. A musl build is
 * nearly always linked statically, and so runs beside glibc.
 */
export function runnablePlatforms(platform: Platform): Platform[] {
  const older: Platform | undefined =
    platform.arch === "armv7" ? { ...platform, arch: "armv6" } : emulatedPlatform(platform);
  return [platform, ...(older ? [older] : [])].flatMap((cpu): Platform[] =>
    cpu.libc === "gnu" ? [cpu, { ...cpu, libc: "musl" }] : [cpu],
  );
}

/** Like `bestKey`, but with the keys of the other platforms that this one can run. */
export function runnableKey(
  table: Readonly<Record<string, unknown>>,
  platform: Platform,
): string | undefined {
  return runnablePlatforms(platform)
    .map((target) => bestKey(table, target))
    .find((key) => key !== undefined);
}

/** What to tell a user of `platform` who gets the asset of `target`. */
export function substituteNote(platform: Platform, target: Platform): string {
  const taken = emulatedPlatform(platform)
    ? `${target.arch} one, which runs under emulation`
    : `${platformName(target)} one`;
  return `has no ${platformName(platform)} asset; taking the ${taken}`;
}

/** Equal for two paths that the platform's usual file system takes as one. */
export function pathIdentity(path: string, { os }: Platform): string {
  return os === "macos" || os === "windows" ? path.normalize("NFC").toLowerCase() : path;
}
