import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { entriesOf, noise, zipOf } from "../support/archives.js";
import { tarOf } from "../support/tarball.js";

const bytes = (text, size = 2000) => Buffer.concat([Buffer.from(text, "latin1"), noise(size)]);
const ZIP = zipOf([{ name: "inside", content: "text" }]);

async function expectSingleFile(body, assetName, content = body) {
  const [{ content: read, ...entry }, ...others] = await entriesOf(body, { assetName });
  expect([entry, ...others]).toEqual([{ kind: "file", path: assetName, mode: 0o755, lone: true }]);
  expect(read.equals(content)).toBe(true);
}

test.each([
  ["a script", "#!/bin/sh\n"],
  ["ELF", "\x7fELF"],
  ["PE", "MZ"],
  ["Mach-O", "\xcf\xfa\xed\xfe"],
  ["universal Mach-O", "\xca\xfe\xba\xbe"],
])("%s stays one file: bare, compressed, misnamed or with a zip appended", async (_, magic) => {
  const program = bytes(magic);
  await expectSingleFile(program, "tool");
  await expectSingleFile(gzipSync(program), "tool", program);
  await expectSingleFile(program, "tool.tar");
  await expectSingleFile(Buffer.concat([program, ZIP]), "tool");
});

test.each([
  ["a script with no first line", Buffer.from("echo hello\n"), "tool.ps1"],
  ["zeros", Buffer.alloc(4096), "disk.img"],
  ["a jar", ZIP, "tool.jar"],
  ["a page that is named as one", Buffer.from("<html></html>"), "manual.html"],
])("%s is one file", (_, body, name) => expectSingleFile(body, name));

test("a program whose first bytes happen to sum to zero is no tar", async () => {
  const program = Buffer.alloc(2000).fill("MZ", 0, 2).fill(0x80, 2, 5).fill(0xd9, 5, 6);
  expect(new Int8Array(program).reduce((sum, byte) => sum + byte, 8 * 0x20)).toBe(0);
  await expectSingleFile(program, "tool.exe");
});

test("a self-extracting zip is unpacked if it is named as a zip", async () => {
  const entries = await entriesOf(Buffer.concat([bytes("MZ"), ZIP]), { assetName: "tool.zip" });
  expect(entries).toMatchObject([{ path: "inside" }]);
});

test("a zip at the end of a tar is just a file in it", async () => {
  const body = tarOf({ "a.zip": ZIP });
  expect(await entriesOf(body)).toMatchObject([{ path: "a.zip" }]);
});

test.each([
  ["7z archive", bytes("7z\xbc\xaf\x27\x1c")],
  ["RAR archive", bytes("Rar!\x1a\x07")],
  ["macOS installer package", bytes("xar!")],
  ["RPM package", bytes("\xed\xab\xee\xdb")],
  ["MSI", bytes("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")],
  ["lzip", bytes("LZIP\x01")],
  ["dmg", Buffer.concat([bytes("BZh9"), bytes("koly\0\0\0\x04\0\0\x02\0", 500)])],
  ["cpio", gzipSync(bytes("070701"))],
  ["zip file that was compressed again", gzipSync(ZIP)],
  ["web page", Buffer.from("\ufeff\n<!DOCTYPE html>\n<title>Sign in</title>")],
  ["web page", Buffer.from('<!-- mirror --> <HTML lang="en">')],
  ["web page", Buffer.from('<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>')],
  ["empty", Buffer.alloc(0)],
  ["empty", gzipSync("")],
])("names what it cannot use: %s", async (name, body) => {
  await expect(entriesOf(body)).rejects.toMatchObject({
    code: "archive",
    message: expect.stringContaining(name),
  });
});

test("unknown bytes that are named like an archive are refused", async () => {
  await expect(entriesOf("Not Found", { assetName: "tool.tgz" })).rejects.toThrow("named like an archive");
});

test("a single file counts towards the limit, wanted or not", async () => {
  const limited = entriesOf(bytes("#!"), { maxUnpackedSize: 2001, wants: () => false });
  await expect(limited).rejects.toMatchObject({ code: "limit" });
});
