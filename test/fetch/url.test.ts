import { expect, test } from "vitest";
import { mirrored } from "../../src/fetch/mirrors.js";
import { publicUrl } from "../../src/system/public-url.js";

test.each([
  ["https://me:pw@example.com/@scope/a?token=1#x", "https://example.com/@scope/a?..."],
  ["https://token@example.com:8443/a", "https://example.com:8443/a"],
  ["https://me:p/w@example.com/a", "https://example.com/a"],
  ["me:pw@example.com/a", "example.com/a"],
  ["npm:@scope/a@1.0.0", "npm:@scope/a@1.0.0"],
  ["file:///srv/a@1.tgz", "file:///srv/a@1.tgz"],
])("%s is shown as %s", (url, shown) => {
  expect(publicUrl(url)).toBe(shown);
});

test.each([
  ["https://a.example", "https://m.example/a/", "https://a.example/x", "https://m.example/a/x"],
  ["https://a.example/", "https://m.example", "https://a.example/x", "https://m.example/x"],
  ["https://a.example/v", "https://m.example/w", "https://a.example/v1/x", "https://m.example/w1/x"],
  ["https://a.example/", "https://m.example/?path=", "https://a.example/x", "https://m.example/?path=x"],
  ["https://", "https://m.example/https://", "https://a.example/x", "https://m.example/https://a.example/x"],
  ["https://a.example", "https://m.example", "https://a.example.net/x", "https://a.example.net/x"],
  [
    "https://a.example/x",
    "https://me:pw@m.example",
    "https://a.example/x.net/",
    "https://me:pw@m.example/.net/",
  ],
])("mirroring %s at %s turns %s into %s", (prefix, replacement, url, result) => {
  expect(mirrored({ [prefix]: replacement }, url)).toBe(result);
});

test("a mirror that is no URL names the setting", () => {
  expect(() => mirrored({ "https://": "m.example" }, "https://a.example")).toThrow(
    expect.objectContaining({ hint: expect.stringContaining("`mirrors`") }),
  );
});
