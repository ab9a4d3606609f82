import { join } from "node:path";
import { expect, test } from "vitest";
import { checkRef, isSameStoreUrl, locateStore } from "../../../src/sources/store/store-url.js";
import { publicUrl } from "../../../src/system/public-url.js";
import { testContext } from "../../support/context.js";

test.each([
  ["https://user:secret@example.com/a", "https://example.com/a"],
  ["https://token@example.com:8443/a", "https://example.com:8443/a"],
  ["https://user:se@cr/et@example.com/a", "https://example.com/a"],
  ["https://example.com/a?token=secret", "https://example.com/a"],
  ["ssh://git:secret@example.com/a", "ssh://git@example.com/a"],
  ["unable to access 'http://u:secret@example.com/': no", "unable to access 'http://example.com/': no"],
  ["https://example.com:8443/@team/a", "https://example.com:8443/@team/a"],
  ["git@example.com:tools/store.git", "git@example.com:tools/store.git"],
])("%s is shown as %s", (text, shown) => {
  expect(publicUrl(text, "drop")).toBe(shown);
});

test.each([
  "",
  "--upload-pack=x",
  "ext::true",
  "fd::3",
  "ext://x",
  "ssh://-oX/a",
  "ssh://u@-oX/a",
  "u@-oX:a",
  "h:-x",
  "a\nb",
])("%j is not a store's URL", async (text) => {
  const context = await testContext();
  expect(() => locateStore(context, text)).toThrow("is not a store's URL");
});

test("a password with a space is refused without being shown", async () => {
  const context = await testContext();
  expect(() => locateStore(context, "https://me:se cret@example.com")).toThrow(
    /^the store's URL has a space in its login$/,
  );
});

test("a path is made absolute, and a URL is left alone", async () => {
  const context = await testContext();
  const base = join(context.host.cwd, "project");

  expect(locateStore(context, "./a b/", base).url).toBe(join(base, "a b"));
  expect(locateStore(context, "~/a", base).url).toBe(join(context.host.userHome, "a"));
  expect(locateStore(context, "git@host:a.git", base)).toMatchObject({ url: "git@host:a.git", local: false });
});

test("a trailing slash or .git makes no other URL", () => {
  expect(isSameStoreUrl("https://example.com/a.git/", "https://example.com/a")).toBe(true);
  expect(isSameStoreUrl("https://example.com/a", "http://example.com/a")).toBe(false);
  expect(isSameStoreUrl("/srv/a.git", "/srv/a")).toBe(false);
});

test.each(["", "-x", "+main", "main:other", "refs/*", "a..b", "a b", "main^", "@{1}"])(
  "%j is not a ref",
  (ref) => {
    expect(() => checkRef(ref)).toThrow("is not a git ref");
  },
);
