import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOutline, parseStoreFile } from "../../../src/sources/store/parse-store-file.js";
import { withoutReleases } from "../../../src/sources/store/without-releases.js";

const HEAD = "name: tool\ndescription: A tool\nreleases:\n";
const RELEASES = `  1.0.0:
    x86_64-linux:
      url: https://example.com/a.tar.gz
      sha256: '0'
  1.1.0-rc.1:
    added_at: 2026-04-05T12:34:56.123456789Z
    assets:
      any:
        url: https://example.com/b.zip
        sha256: abc
`;
const TAIL = "installs:\n  1.0.0:\n    any:\n      files:\n        tool: bin/\n";

test("releases in the usual layout are left unread", () => {
  expect(withoutReleases(HEAD + RELEASES + TAIL)).toBe(HEAD + TAIL);
  expect(withoutReleases(HEAD + RELEASES)).toBe(HEAD);
});

test("however a file is edited, its outline or error is that of the whole file", () => {
  const whole = HEAD + RELEASES + TAIL;
  const outcomeOf = (parse) => {
    try {
      return { ...parse(), releases: [] };
    } catch (error) {
      return error.message;
    }
  };
  const pieces = ["", " ", "\n", ":", "#", "'", '"', "[", "&a ", "*a", "|", "9", "x", "null", "assets", "\t"];
  const edit = fc.tuple(fc.nat(whole.length), fc.nat(4), fc.constantFrom(...pieces));
  let shortened = 0;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const text = edits.reduce(
        (old, [at, cut, piece]) => old.slice(0, at) + piece + old.slice(at + cut),
        whole,
      );
      if (withoutReleases(text) === undefined) return;
      shortened++;
      expect(outcomeOf(() => parseOutline(text, "f", 10))).toEqual(
        outcomeOf(() => parseStoreFile(text, "f", 10).definition),
      );
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(shortened).toBeGreaterThan(300);
});
