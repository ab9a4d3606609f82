import fc from "fast-check";
import { expect, test } from "vitest";
import { familyOf, schemeOf, versionOfTag } from "../../src/package/version/tag-version.js";
import { compareVersions } from "../../src/package/version/version.js";

test.each([
  ["v1.12", "1.12.0"],
  ["foo14-24.01.2", "24.1.2"],
  ["r26", "26.0.0"],
  ["cli/v1.2.3", "1.2.3"],
  ["@scope/tool@1.2.3", "1.2.3"],
  ["python3.12-v1.2.3", "1.2.3"],
  ["s3-dev-1.2.3", "1.2.3"],
  ["curl-8_5_0", "8.5.0"],
  ["2024-01-15", "2024.1.15"],
  ["RELEASE.2024-01-15T10-00-00Z", "2024.1.15+T10-00-00Z"],
  ["v1.2.3-rc.01", "1.2.3-rc.1"],
  ["1.2rc1", "1.2.0-rc1"],
  ["v2.0.0-nightly", "2.0.0-nightly"],
  ["v1.2.3-stable", "1.2.3"],
  ["7.1.1-43", "7.1.1+43"],
  ["1.2.3.4", "1.2.3+4"],
  ["3.5a", "3.5.0+a"],
  ["v1.30.2+k3s1", "1.30.2+k3s1"],
  ["dev-2024-12", "2024.12.0"],
  ["2024-01-15-2", "2024.1.15+2"],
  ["tool-1-12-3", "1.12.3"],
  ["nightly", undefined],
  ["nightly-3f9a123", undefined],
  ["", undefined],
  ["v99999999999999999999999", undefined],
])("the tag %s is version %s", (tag, version) => expect(versionOfTag(tag)).toBe(version));

test("any tag gives a version that can be compared, or none", () => {
  const tags = fc
    .array(fc.constantFrom(..."v 1 02 . . - _ + rc a / 1.2.3".split(" ")))
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(tags, (tag) => {
      expect(compareVersions(versionOfTag(tag) ?? "1.0.0", "0.0.0-0")).toBeGreaterThan(0);
    }),
    { seed: 6, numRuns: 2000 },
  );
});

test.each([
  ["v1.1.0", "", "version"],
  ["Tool-1.1", "", "version"],
  ["tool/v2", "", "version"],
  ["release-1.1.0-rc1", "", "version"],
  ["cli-v1.1.0", "cli", "version"],
  ["cli/1.1.0", "cli", "version"],
  ["@acme/cli@1.1.0", "@acme/cli", "version"],
  ["python3.12-v1.2.3", "python3.12", "version"],
  ["dev-2025-03", "dev", "date"],
  ["2019.05.01", "", "date"],
  ["v20190501", "", "date"],
  ["build-417", "build", "counter"],
  ["r26", "", "counter"],
])("the tag %s is of the family '%s', and a %s", (tag, family, scheme) =>
  expect([familyOf(tag, "github:acme/tool"), schemeOf(tag)]).toEqual([family, scheme]),
);
