import { expect, test } from "vitest";
import { checkPortable } from "../../src/package/mapping/portable-path.js";

const WINDOWS = { arch: "x86_64", os: "windows" };

test.each([
  ...["bin/NUL", "con/file", "doc/aux.tar.gz", "doc/nul .txt", "COM1", "lpt²", "CONOUT$"].map((path) => [
    path,
    "device",
  ]),
  ...["a:stream", "C:/tool", "bin\\tool", "what?", "a\tb"].map((path) => [path, "cannot hold"]),
  ...["doc./file", "file ", "file."].map((path) => [path, "cannot end"]),
])("%j is refused on Windows alone", (path, reason) => {
  expect(() => checkPortable(path, WINDOWS)).toThrow(reason);
  expect(() => checkPortable(path, { arch: "x86_64", os: "linux" })).not.toThrow();
});

test.each(["bin/console.exe", "com10", "doc/auxiliary", "a.nul", ".config/a b", "doc/é"])(
  "%j is allowed",
  (path) => {
    expect(() => checkPortable(path, WINDOWS)).not.toThrow();
  },
);
