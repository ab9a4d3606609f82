import { describe, expect, test } from "vitest";
import { inferMapping } from "../../src/package/infer/infer-mapping.js";
import { parsePlatform } from "../../src/package/platform/platform.js";

const header = (start, values) => Object.assign(Buffer.concat([Buffer.from(start, "latin1")], 256), values);
const ELF = header("\x7fELF\x02\x01", { 18: 62 });
const ARM_ELF = header("\x7fELF\x02\x01", { 18: 183 });
const MACH_O = header("\xcf\xfa\xed\xfe\x07\x00\x00\x01", {});
const PE = header("MZ", { 60: 128, 132: 0x64, 133: 0x86 });
const SCRIPT = "#!/bin/sh\n";

/** An entry is its first bytes, or the fields of an archive entry. */
function infer(contents, platform = "x86_64-linux") {
  const entries = Object.entries(contents).map(([path, content]) =>
    typeof content === "string" || Buffer.isBuffer(content)
      ? { kind: "file", path, mode: 0o644, head: Buffer.from(content) }
      : { kind: "file", path, mode: 0o644, ...content },
  );
  return inferMapping(entries, "tool", parsePlatform(platform));
}

describe("a tool that stands alone", () => {
  test("has its command, man pages, completions and docs each put in place", () => {
    const { strip, files, extraFiles } = infer({
      "tool-1.0/tool": ELF,
      "tool-1.0/README.md": "",
      "tool-1.0/LICENSE-MIT": "",
      "tool-1.0/doc/guide/intro.md": "",
      "tool-1.0/doc/tool.1": ".TH",
      "tool-1.0/man/de/man5/toolrc.5.gz": "",
      "tool-1.0/complete/tool.bash": "",
      "tool-1.0/complete/_tool": "#compdef",
      "tool-1.0/complete/tool.fish": "",
      "tool-1.0/complete/_tool.ps1": "",
      "tool-1.0/install.sh": SCRIPT,
      "tool-1.0/config.example": "",
    });

    expect({ strip, files, extraFiles }).toEqual({
      strip: 1,
      files: {
        "tool${exe_ext}": "bin/",
        "README.md": "${doc_dir}",
        "LICENSE-MIT": "${doc_dir}",
        "doc/guide/intro.md": "${doc_dir}guide/",
        "doc/tool.1": "share/man/man1/",
        "man/de/man5/toolrc.5.gz": "share/man/de/man5/",
        "complete/tool.bash": "${bash_comp_dir}tool",
        "complete/_tool": "${zsh_comp_dir}_tool",
        "complete/tool.fish": "${fish_comp_dir}tool.fish",
      },
      extraFiles: {},
    });
  });

  test.each([
    ["completions/bash", "${bash_comp_dir}tool"],
    ["contrib/completion/zsh/_tool", "${zsh_comp_dir}_tool"],
    ["completions/tool.zsh", "${zsh_comp_dir}_tool"],
    ["autocomplete/zsh_autocomplete", "${zsh_comp_dir}_tool"],
    ["tool-completion.bash", "${bash_comp_dir}tool"],
    ["share/bash-completion/completions/tool", "${bash_comp_dir}tool"],
    ["share/fish/vendor_completions.d/tool.fish", "${fish_comp_dir}tool.fish"],
    ["_tool", "${zsh_comp_dir}_tool"],
    ["shell/key-bindings.bash", undefined],
  ])("has %s installed as %s", (path, destination) => {
    const { files, commands } = infer({ tool: ELF, [path]: "" });
    expect([files[path], commands]).toEqual([destination, ["tool"]]);
  });

  test.each([
    [{ tool: ELF }, 0],
    [{ "./tool": ELF }, 0],
    [{ "./a/b/tool": ELF }, 3],
    [{ "a/bin/tool": ELF }, 1],
    [{ "a/tool": ELF, "__MACOSX/a/._tool": "" }, 1],
  ])("is stripped of its wrapping folders: %#", (contents, strip) => {
    expect(infer(contents)).toMatchObject({ strip, commands: ["tool"], extraFiles: {} });
  });

  test("loses the platform in its name, but no other part", () => {
    const contents = {
      "tool_1.2.3_linux_amd64": ELF,
      "python3.12": ELF,
      "arm-none-eabi-gcc": ELF,
      "ld.lld": ELF,
    };
    expect(infer(contents).commands).toEqual(["tool", "arm-none-eabi-gcc", "ld.lld", "python3.12"]);
  });

  test("comes out of a system package's layout", () => {
    const { files } = infer({
      "./usr/bin/tool": ELF,
      "./usr/share/doc/tool/copyright": "",
      "./etc/tool.conf": "",
    });
    expect(files).toEqual({ "usr/bin/tool${exe_ext}": "bin/", "usr/share/doc/tool/copyright": "${doc_dir}" });
  });

  test("keeps a link as a second command", () => {
    expect(infer({ tool: ELF, t: { kind: "symlink", target: "tool" } }).commands).toEqual(["tool", "t"]);
  });

  test("gets the same file map on Windows", () => {
    expect(infer({ "tool.exe": PE, "tool.pdb": "" }, "x86_64-windows").files).toEqual(
      infer({ tool: ELF }).files,
    );
  });

  test("is taken for this platform from an archive of many", () => {
    const contents = { "arm/tool": ARM_ELF, "mac/tool": MACH_O, "pc/tool": ELF, "win/tool.exe": PE };
    expect(infer(contents).files).toEqual({ "pc/tool${exe_ext}": "bin/" });
    expect(infer(contents, "aarch64-macos").files).toEqual({ "mac/tool${exe_ext}": "bin/" });
  });

  test.each([
    ["tool-linux-amd64", "tool"],
    ["tw-v1.2-x86_64-unknown-linux-gnu", "tw"],
    ["Tool-1.2.AppImage", "tool"],
    ["linux-amd64", "tool"],
    ["123456", "tool"],
  ])("named %s, as a single file, becomes %s", (name, command) => {
    expect(infer({ [name]: { head: ELF, lone: true } }).files).toEqual({
      "${asset_name}": `bin/${command}\${exe_ext}`,
    });
  });
});

describe("a tool that needs its tree", () => {
  test.each([
    ["a library", { "bin/tool": ELF, "lib/libtool.so.1": ELF }],
    ["a library beside it", { tool: ELF, "libtool.so": ELF }],
    ["a jar", { "bin/tool": SCRIPT, "bin/tool.bat": "", "lib/tool.jar": "PK" }],
    ["a runtime", { "tool.sh": SCRIPT, "jre/bin/java": ELF }],
    ["data", { tool: ELF, "runtime/themes/dark.toml": "" }],
    ["data in share", { "bin/tool": ELF, "share/tool/init.lua": "" }],
    ["a file that a script may read", { tool: SCRIPT, "settings.json": "" }],
    ["a script's own library", { "bin/tool": SCRIPT, "lib/tool.bash": "" }],
    ["definitions to include", { "bin/tool": ELF, "include/any.proto": "" }],
    [
      "a target behind a link",
      { "bin/tool": { kind: "symlink", target: "../libexec/run" }, "libexec/run": ELF },
    ],
  ])("for %s goes to opt, with a launcher", (_, contents) => {
    const { files, extraFiles } = infer(contents);
    expect({ files, extraFiles }).toEqual({ files: { ".": "opt/tool/" }, extraFiles: { tool: "bin/" } });
  });

  test("for a text that its script may read goes to opt, and keeps its docs at hand", () => {
    expect(infer({ tool: SCRIPT, "words.txt": "" }).files).toEqual({
      ".": "opt/tool/",
      "words.txt": "${doc_dir}",
    });
  });

  test("is started by a batch file on Windows", () => {
    const [{ path, base64 }] = infer(
      { "bin/tool": SCRIPT, "bin/tool.bat": "", "lib/tool.jar": "" },
      "x86_64-windows",
    ).extraContent;
    expect([path, atob(base64)]).toEqual(["tool.cmd", '@"%~dp0..\\opt\\tool\\bin\\tool.bat" %*\r\n']);
  });
});

test.each([
  [{ tool: ARM_ELF, "install.sh": SCRIPT }, "tool is an ELF program for aarch64"],
  [{ tool: { head: MACH_O, mode: 0o755 } }, "tool is a Mach-O program for x86_64"],
  [{ tool: { head: PE, lone: true } }, "tool is a PE program for x86_64"],
  [
    { configure: SCRIPT, "main.c": "", "scripts/release.sh": SCRIPT, Makefile: "" },
    "it holds Makefile, configure, main.c",
  ],
  [{ tool: { head: Buffer.alloc(0), lone: true } }, "it holds tool"],
  [{}, "it holds nothing"],
])("an asset with no command for this platform is refused: %#", (contents, reason) => {
  expect(() => infer(contents)).toThrow(`the asset has no command for x86_64-linux: ${reason}`);
});
