import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pickAssets, platformOfAsset } from "../../src/package/platform/pick-assets.js";

const rows = (table) =>
  table
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
const words = (text) => text.trim().split(/\s+/);
const picked = (names, options = { name: "tool" }) =>
  Object.fromEntries(
    Object.entries(
      pickAssets(
        words(names).map((name) => ({ name })),
        options,
      ),
    ).map(([key, { asset, rivals }]) => [key, [asset, ...rivals].map(({ name }) => name).join(" or ")]),
  );

describe("a file name's platform", () => {
  test.each(
    rows(`
      tool_1.2.3_Linux_x86_64.tar.gz                    x86_64-linux
      tool_1.2.3_linux_amd64v3.tar.gz                   x86_64-linux
      tool_1.2.3_linux_amd64_v1.tar.gz                  x86_64-linux
      tool_1.2.3_linux_386.tar.gz                       x86-linux
      tool_1.386.0_linux_arm64.tar.gz                   aarch64-linux
      tool-32-linux.tar.gz                              x86_64-linux
      tool-1.32-linux.tar.gz                            x86_64-linux
      tool_1.2.3_Linux-64bit.tar.gz                     x86_64-linux
      tool_1.2.3_Windows_32-bit.zip                     x86-windows
      tool_1.2.3_Linux_ARM_64bit.tar.gz                 aarch64-linux
      tool_1.2.3_darwin_all.tar.gz                      any-macos
      tool_1.2.3_linux_armv7.tar.gz                     armv7-linux
      tool-1.2.3-linux-arm-6.xz                         armv6-linux
      tool-linux-arm-7.1.0.tar.gz                       armv6-linux
      tool_linux_arm                                    armv6-linux
      tool_windows_arm.zip                              armv7-windows
      tool_linux_loong64.tar.gz                         loongarch64-linux
      tool_linux_ppc64le.tar.gz                         ppc64le-linux
      tool_linux_s390x.tar.gz                           s390x-linux
      tool_freebsd_amd64.tar.gz                         x86_64-freebsd
      tool-1.2.3.linux.amd64                            x86_64-linux
      tool-1.2.3.darwin-arm64.tar.gz                    aarch64-macos
      tool-v1.2.3-x86_64-unknown-linux-musl.tar.gz      x86_64-linux
      tool-x86_64-unknown-linux-gnu.2.17.tar.gz         x86_64-linux
      tool-i586-unknown-linux-gnu.tgz                   x86-linux
      tool-arm-unknown-linux-gnueabihf.tar.gz           armv6-linux
      tool-armv7-unknown-linux-musleabihf.tar.gz        armv7-linux
      tool-riscv64gc-unknown-linux-gnu.tar.xz           riscv64-linux
      tool-powerpc64le-unknown-linux-gnu.tar.xz         ppc64le-linux
      tool-aarch64-linux-android.tar.gz                 aarch64-android
      tool-armv7-linux-androideabi.tar.gz               armv7-android
      tool-x86_64-unknown-illumos.tar.gz                x86_64-illumos
      tool-universal2-apple-darwin.tar.gz               any-macos
      tool.exe_x86_64-pc-windows-gnu.tar.gz             x86_64-windows
      tool-aarch64-pc-windows-msvc.exe.zip              aarch64-windows
      tool-x86-linux-0.14.0.tar.xz                      x86-linux
      aarch64-macos.zip                                 aarch64-macos
      tool-macos-aarch64-0.14.0-dev.12+abc.tar.xz       aarch64-macos
      tool-win32-x64.exe                                x86_64-windows
      tool-win32-ia32.zip                               x86-windows
      tool-win32.zip                                    x86-windows
      tool-win64.exe                                    x86_64-windows
      tool-winarm64.zip                                 aarch64-windows
      tool-linuxstatic-x64                              x86_64-linux
      tool-alpine-arm64                                 aarch64-linux
      tool-linux32                                      x86-linux
      tool.linux64                                      x86_64-linux
      tool-osx64.tar.gz                                 x86_64-macos
      tool-mac-intel.zip                                x86_64-macos
      tool-mac-x86.zip                                  x86_64-macos
      tool-macos-m1.zip                                 aarch64-macos
      tool-macos-arm.zip                                aarch64-macos
      tool-apple-silicon.zip                            aarch64-macos
      tool-darwin-amd64-arm64.tar.gz                    any-macos
      tool-21.0-osx-aarch_64.zip                        aarch64-macos
      tool-21.0-linux-x86_32.zip                        x86-linux
      tool-21.0-linux-ppcle_64.zip                      ppc64le-linux
      tool-21.0-osx-universal_binary.zip                any-macos
      tool-jdk_x64_alpine-linux_hotspot_21.0.2_13.tar.gz x86_64-linux
      tool-3.9.6-bin.tar.gz                             any-any
      tool-8.5-all.zip                                  any-any
      tool-1.2.3-noarch.tar.gz                          any-any
      tool-1.2.3-x86_64-w64-mingw32.zip                 x86_64-windows
      tool-1.2.3-x86_64-apple-darwin21.6.0.tar.gz       x86_64-macos
      tool-1.2.3-ubuntu-22.04-arm64.tar.gz              aarch64-linux
      tool-1.2.3-manylinux2014_aarch64.tar.gz           aarch64-linux
      tool-1.2.3-amd64_linux.tar.xz                     x86_64-linux
      tool-x86_64-musl                                  x86_64-linux
      Tool-1.2.3-x86_64.AppImage                        x86_64-linux
      tool_1.2.3_armhf.deb                              armv7-linux
      tool.exe                                          x86_64-windows
      tool-netbsd32.tar.gz                              x86-netbsd
      tool-openbsd64.tar.gz                             x86_64-openbsd
      tool-windows386.exe                               x86-windows
      tool-linuxarmv7l                                  armv7-linux
      tool-linuxppc64le.tar.gz                          ppc64le-linux
      tool1.2linux64.zip                                x86_64-linux
      tool-19.1-woa64.exe                               aarch64-windows
      tool-mac-m2.zip                                   aarch64-macos
      tool-linux-la64.tar.gz                            loongarch64-linux
      tool-linux-rpi-arm64.tar.gz                       aarch64-linux
      cluster-install-linux-amd64.tar.gz                x86_64-linux
      tool-arm64.exe                                    aarch64-windows
      android-tools-linux-x64.zip                       x86_64-linux
      arm-none-eabi-gcc-14.2-darwin-x64.tar.gz          x86_64-macos
      darwinian-twin-linux-amd64                        x86_64-linux
      docs-linux-amd64.tar.gz                           x86_64-linux
      source-map-explorer-linux-amd64.tar.gz            x86_64-linux
      setup-envtest-linux-amd64                         x86_64-linux
      gvproxy-linux-x86_64-v0.7                         x86_64-linux
    `),
  )("%s is for %s", (name, key) => expect(platformOfAsset(name)).toBe(key));

  test.each(
    words(`
      tool-linux-amd64.tar.gz.sig tool-linux-amd64.tar.gz.sha256 tool-linux-amd64.sha256sum tool-linux-amd64.asc
      tool-linux-amd64.tar.gz.cosign-bundle tool-linux-amd64.pem tool-linux-amd64.minisig tool-linux-amd64.exe.sig
      tool-linux-amd64.sbom.json tool-linux-amd64.spdx.json.gz tool-linux-amd64.intoto.jsonl tool-linux-amd64.b3
      tool_linux_amd64_checksums.txt SHA256SUMS-linux-amd64 tool-x86_64.AppImage.zsync tool-linux-amd64.sig.gz
      tool-1.2.3.tar.gz tool-1.2.3-src.tar.gz tool-linux-source.zip tool-linux-amd64-dbg.tar.gz tool-win64-pdb.zip
      tool-x86_64.rpm tool-win64.msi tool-macos.dmg tool-macos.pkg tool-win64.7z tool-setup-x64.exe tool-arm64-v8a.apk
      tool-1.2.3-x86_64.pkg.tar.zst tool-linux-x86_64.sh install.sh tool.jar tool-linux-x64.node libtool-linux-amd64.so
      tool-py3-none-manylinux_x86_64.whl tool-linux-x64.vsix libtool-linux-amd64.so.1 tool-linux-amd64.zip.001
      tool_linux_mips64le.tar.gz tool_linux_armv5.tar.gz tool-linux-armel tool-linux-sparc64 tool-linux-ppc
      tool-aarch64_be-unknown-linux-gnu.tar.gz tool-x86_64-unknown-linux-gnux32.tar.gz tool-linux-riscv32
      tool-aarch64-apple-ios.tar.gz tool-wasm32-wasi.tar.gz tool_plan9_amd64.tar.gz tool_aix_ppc64.tar.gz
      tool_dragonfly_amd64.tar.gz tool-aarch64-unknown-linux-ohos.tar.gz tool-x86_64.zip tool
      tool-universal.zip tool-linux-armv8l tool-linux-or1k checksums-linux-amd64 tool-docs-linux-amd64.tar.gz
      tool-linux-rpi.zip tool-linux-loongson.tar.gz tool-linuxmips64 install-arm64.exe installer-linux-amd64
    `),
  )("%s is never picked", (name) => expect(platformOfAsset(name, { name: "tool" })).toBeUndefined());

  test("the project's own name says nothing of the platform", () => {
    expect(platformOfAsset("mac-cleanup-1.0.tar.gz", { name: "mac-cleanup" })).toBeUndefined();
    expect(platformOfAsset("wasm-tools-1.0-linux.tar.gz", { name: "wasm-tools" })).toBe("x86_64-linux");
  });

  test("a fetcher's defaults fill in only what the name leaves out", () => {
    expect(platformOfAsset("less-arm64.zip", { os: "windows", arch: "x86" })).toBe("aarch64-windows");
    expect(platformOfAsset("tool-mac.zip", { os: "linux", arch: "aarch64" })).toBe("aarch64-macos");
    expect(platformOfAsset("tool", { os: "any", arch: "any" })).toBe("any-any");
    expect(platformOfAsset("tool.sig", { os: "any", arch: "any" })).toBeUndefined();
  });
});

describe("the best asset", () => {
  test.each([
    ["a static Rust build", "tool-x86_64-unknown-linux-musl.tar.gz", "tool-x86_64-unknown-linux-gnu.tar.gz"],
    ["an archive", "tool-linux-amd64.tar.gz", "tool-linux-amd64 tool-linux-amd64.gz tool-linux-amd64.zip"],
    ["anything but a system package", "tool-cli-linux-amd64", "tool_amd64.deb tool-x86_64.AppImage"],
    [
      "the project's namesake",
      "tool_linux_amd64.tar.gz",
      "other_linux_amd64.tar.gz tool_extended_linux_amd64.tar.gz",
    ],
    ["the plain build", "tool-linux-x64.zip", "tool-linux-x64-baseline.zip tool-linux-x64-profile.zip"],
    ["the build for every x86_64", "tool-linux-amd64.gz", "tool-linux-amd64v3.gz tool-linux-x86_64_v2.gz"],
    ["a named CPU", "tool-linux-x64.zip", "tool-linux.tar.gz"],
    ["one of two aliases", "tool-linux-amd64", "tool-linux-x86_64 tool-1.2.3-linux-amd64"],
  ])("is %s", (_, best, others) => {
    expect(picked(`${others} ${best}`)).toEqual({ "x86_64-linux": best });
  });

  test("on Windows is the MSVC zip", () => {
    expect(
      picked(
        "tool-x86_64-pc-windows-gnu.zip tool-x86_64-pc-windows-msvc.tar.gz tool-x86_64-pc-windows-msvc.zip",
      ),
    ).toEqual({
      "x86_64-windows": "tool-x86_64-pc-windows-msvc.zip",
    });
  });

  test("is a musl build only on musl, where it may be linked dynamically", () => {
    expect(picked("tool-linux-x64.zip tool-linux-x64-musl.zip")).toEqual({
      "x86_64-linux": "tool-linux-x64.zip",
      "x86_64-linux-musl": "tool-linux-x64-musl.zip",
    });
  });

  test("for ARM Macs is the unmarked one beside one for Intel", () => {
    expect(picked("tool-mac.tar.gz tool-mac-x86.tar.gz")).toEqual({
      "aarch64-macos": "tool-mac.tar.gz",
      "x86_64-macos": "tool-mac-x86.tar.gz",
    });
  });

  test("for Linux may be guessed from a name with just a CPU, where nothing else is for Linux", () => {
    const options = { name: "tool", guessLinux: true };
    const names = "tool tool.amd64 tool_amd64.deb tool-1.0-arm64.tgz tool-images-s390x.tar tool-x86.zip";
    expect(picked(names, options)).toEqual({
      "aarch64-linux": "tool-1.0-arm64.tgz",
      "x86_64-linux": "tool.amd64",
    });
    expect(picked("tool-arm64 tool-linux-amd64", options)).toEqual({ "x86_64-linux": "tool-linux-amd64" });
    expect(picked("tool.amd64")).toEqual({});
  });

  test("is the universal tool, not a helper for one CPU", () => {
    expect(picked("tool-macos-universal.zip tool-helper-macos-arm64.zip")).toEqual({
      "any-macos": "tool-macos-universal.zip",
    });
  });

  test.each([
    ["tool-client-linux-amd64.tar.gz", "tool-server-linux-amd64.zip"],
    ["tool-ubuntu-22.04.tar.gz", "tool-ubuntu-24.04.tar.gz"],
  ])("is ambiguous between %s and %s", (first, second) => {
    expect(picked(`${second} ${first}`)).toEqual({ "x86_64-linux": `${first} or ${second}` });
  });

  test("is among those that `include` matches", () => {
    const names = "tool-linux-amd64 tool-server-linux-amd64";
    expect(picked(names, { include: "(?i)SERVER" })).toEqual({ "x86_64-linux": "tool-server-linux-amd64" });
    expect(() => picked(names, { include: "(" })).toThrow(/include is malformed/);
  });

  test("does not depend on the order of the list", () => {
    const names =
      words(`tool-linux-amd64 tool-linux-x64 tool-linux-amd64.zip tool-a-mac.zip tool-b-mac.zip tool-mac-x64.zip
      tool-1.0-linux-arm64 tool-2.0-linux-arm64 tool-linux-arm64-musl tool.exe tool-win64.zip`);
    const lists = fc.shuffledSubarray(names, { minLength: 1 });
    fc.assert(
      fc.property(lists, (list) => {
        expect(picked(list.join(" "))).toEqual(picked(list.toSorted().join(" ")));
      }),
      { seed: 6 },
    );
  });
});
