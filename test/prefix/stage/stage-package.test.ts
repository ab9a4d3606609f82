import { describe, expect, test } from "vitest";
import { unpacked, unpackedFiles } from "../../support/staging.js";
import { tarOf } from "../../support/tarball.js";

const link = (symlink) => ({ symlink });
const install = (entries, files, options) => unpackedFiles(tarOf(entries), { files, ...options });
const WHOLE = { ".": "" };
const LIBRARY = {
  "lib/a.so.1.2": "code",
  "lib/a.so.1": link("a.so.1.2"),
  "lib/a.so": link("a.so.1"),
  lib64: link("lib"),
};

describe("mappings", () => {
  test("keep, move, rename and merge", async () => {
    const entries = { "top/a": "a", "top/b": "b", "top/c": "c", "top/man/man1/d": "d", "top/unmapped": "e" };
    const files = { a: "", b: "${doc_dir}", c: "opt/renamed", man: "share/man/", "man/man1/d": "twice" };
    expect(await install(entries, files, { strip: 1 })).toEqual({
      a: "644 a",
      "share/doc/tool/b": "644 b",
      "opt/renamed": "644 c",
      "share/man/man1/d": "644 d",
      twice: "644 d",
    });
  });

  test("a single file ignores strip and becomes executable", async () => {
    const options = { name: "tool-linux", strip: 2, files: { "${asset_name}": "opt/tool" } };
    expect(await unpackedFiles("#!/bin/sh", options)).toEqual({ "opt/tool": "755 #!/bin/sh" });
  });

  test.each([
    [{ "bin/tol": "" }, 1, 'the mapping "bin/tol" matches nothing; the archive holds: README, bin/tool'],
    [{ bi: "" }, 1, "matches nothing"],
    [WHOLE, 3, "before `strip` drops it all, holds: top/README, top/bin/tool"],
    [{ README: "x", "bin/tool": "x" }, 1, 'both "top/bin/tool" and "top/README" are mapped to "x"'],
    [{ README: "x", bin: "x" }, 1, 'are mapped to "x"'],
    [{ README: "${docdir}" }, 1, "unknown variable"],
    [{ README: "../README" }, 1, "would leave its folder"],
    [{ README: "/etc/" }, 1, "would leave its folder"],
    [{ "../README": "x" }, 1, "would leave its folder"],
  ])("%j with strip %i is refused", async (files, strip, message) => {
    await expect(install({ "top/bin/tool": "", "top/README": "" }, files, { strip })).rejects.toThrow(
      message,
    );
  });

  test("a near miss is suggested", async () => {
    const { hint } = await install({ "bin/tool": "" }, { "bin/tol": "" }).catch((error) => error);
    expect(hint).toContain("did you mean `bin/tool`?");
  });

  test.each(["lib/a", "lib", "lib/a/b"])(
    "an extra file may not take the place of the asset's: %s",
    async (path) => {
      const extra = {
        extraFiles: { launcher: path },
        extraContent: [{ path: "launcher", mode: 0o755, base64: "" }],
      };
      await expect(install({ "lib/a": "" }, WHOLE, extra)).rejects.toThrow(
        "both the archive and extra_files",
      );
    },
  );
});

describe("modes", () => {
  test.each([
    [0o6755, "755"],
    [0o1777, "755"],
    [0o666, "644"],
    [0o700, "700"],
    [0o444, "444"],
    [0, "400"],
  ])("%i becomes %s, and 755 in bin/", async (mode, expected) => {
    const entries = { a: { content: "x", mode }, b: { hardlink: "a" } };
    expect(await install(entries, { a: "", b: "bin/" })).toEqual({ a: `${expected} x`, "bin/b": "755 x" });
  });

  test("the target of a link in bin/ becomes executable", async () => {
    const entries = { "libexec/tool": "x", "bin/tool": link("../libexec/tool") };
    expect(await install(entries, WHOLE)).toEqual({
      "libexec/tool": "755 x",
      "bin/tool": "-> ../libexec/tool",
    });
  });
});

describe("links", () => {
  test("become their target's content if that is not installed", async () => {
    expect(await install(LIBRARY, { "lib/a.so": "one", lib64: "all" })).toMatchObject({
      "all/a.so.1.2": "644 code",
    });
    expect(await install(LIBRARY, { "lib/a.so": "" })).toEqual({ "lib/a.so": "644 code" });
    expect(await install({ a: "x", b: link("a"), c: link("a") }, { b: "", c: "" })).toEqual({
      b: "644 x",
      c: "644 x",
    });
    expect(await install({ a: "x", b: { hardlink: "a" } }, { b: "" })).toEqual({ b: "644 x" });
  });

  test("reach into what strip drops", async () => {
    expect(await install({ LICENSE: "x", "top/copy": link("../LICENSE") }, WHOLE, { strip: 1 })).toEqual({
      copy: "644 x",
    });
  });

  test("follow a target that moved", async () => {
    expect(
      await install(LIBRARY, { "lib/a.so.1.2": "opt/real", "lib/a.so.1": "lib/", "lib/a.so": "x/y/" }),
    ).toEqual({
      "opt/real": "644 code",
      "lib/a.so.1": "-> ../opt/real",
      "x/y/a.so": "-> ../../lib/a.so.1",
    });
  });

  test("are not fooled by another file that takes the target's name", async () => {
    expect(await install({ a: "right", b: "wrong", c: link("a") }, { b: "a", c: "" })).toEqual({
      a: "644 wrong",
      c: "644 right",
    });
  });

  test("do not depend on a folder that they only pass through", async () => {
    const entries = { a: "x", "skipped/": "", b: link("skipped/../a") };
    expect(await install(entries, { a: "", b: "" })).toEqual({ a: "644 x", b: "-> a" });
  });

  test("may be part of a mapping's source", async () => {
    expect(await install(LIBRARY, { "lib64/a.so.1.2": "a" })).toEqual({ a: "644 code" });
  });

  test("stay as they are if they dangle or loop", async () => {
    const entries = { a: link("b"), b: link("a"), c: link("missing") };
    expect(await install(entries, WHOLE)).toEqual({ a: "-> b", b: "-> a", c: "-> missing" });
  });

  test("all become copies where there are no symlinks", async () => {
    const entries = { ...LIBRARY, dangling: link("missing"), "lib/self": link(".") };
    const installed = await install(entries, WHOLE, { symlinks: false });
    const folders = ["lib", "lib/self", "lib64"];
    const paths = folders.flatMap((folder) =>
      ["a.so", "a.so.1", "a.so.1.2"].map((name) => `${folder}/${name}`),
    );
    expect(installed).toEqual(Object.fromEntries(paths.map((path) => [path, "644 code"])));
  });

  test.each([
    [{ max_entries: 100 }, "more than 100 entries"],
    [{ max_unpacked_size: 100 }, "more than 100 bytes"],
  ])("that multiply as copies meet the limit %j", async (settings, message) => {
    const levels = [1, 2, 3, 4, 5, 6].flatMap((level) =>
      ["a", "b"].map((name) => [`${level}/${name}`, link(`../${level - 1}`)]),
    );
    await expect(install([["0/file", "x"], ...levels], WHOLE, { symlinks: false, settings })).rejects.toThrow(
      message,
    );
  });
});

describe("an unmapped entry", () => {
  test.each([
    { "../up": "" },
    { "a/../../up": "" },
    { "/absolute": "" },
    { "C:/drive": "" },
    { "..\\up": "" },
    { a: link("/etc"), "a/file": "" },
    { a: link("..") },
    { "d/a": link("..\\..") },
    { a: { hardlink: "../up" } },
    { a: { hardlink: "/etc/hosts" } },
    { "d/up": link(".."), a: link("d/up/..") },
    { a: link("d/up/.."), "d/up": link("..") },
    { "d/up": link(".."), b: { hardlink: "d/up" } },
    { a: link(".."), "a/file": "" },
  ])("may not leave its folder: %j", async (entries) => {
    await expect(install({ safe: "", ...entries }, { safe: "" })).rejects.toMatchObject({
      code: "unsafe-path",
    });
  });

  test("may be an absolute link, which is refused once a mapping reaches it", async () => {
    const entries = { safe: "", a: link("/etc"), "d/b": link("../a/hosts") };
    expect(await install(entries, { safe: "" })).toEqual({ safe: "644 " });
    for (const source of ["a", "a/hosts", "d", "d/b", "."]) {
      for (const symlinks of [true, false])
        await expect(install(entries, { [source]: "" }, { symlinks })).rejects.toMatchObject({
          code: "unsafe-path",
        });
    }
  });

  test.each([
    [{ a: "", "a/b": "" }, "both a file and a folder"],
    [{ "a/b": "", a: "" }, "both a file and a folder"],
    [{ a: { hardlink: "missing" } }, "which it does not hold"],
    [{ a: link("a"), "a/b": "" }, "form a loop"],
  ])("must make sense: %j", async (entries, message) => {
    await expect(install({ safe: "", ...entries }, { safe: "" })).rejects.toThrow(message);
  });
});

test("a dangling link may not be mapped out of the prefix", async () => {
  await expect(unpacked(tarOf({ "a/b/c": link("../../d") }), { strip: 2 })).rejects.toMatchObject({
    code: "unsafe-path",
  });
});
