import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../support/scratch.js";

const PAGES = [
  ...["README.md", "CONTRIBUTING.md"],
  ...readdirSync(join(PROJECT_ROOT, "docs"), { recursive: true }).map((path) => join("docs", path)),
].filter((path) => path.endsWith(".md"));

const prose = (path) => readFileSync(join(PROJECT_ROOT, path), "utf8").replace(/^```[\s\S]*?^```/gm, "");
const anchorsOf = (path) =>
  [...prose(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
const linksOf = (page) =>
  [...prose(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

test("every link in the manual leads to a page and a heading that exist", () => {
  const broken = PAGES.flatMap(linksOf).filter(
    ({ target, anchor }) =>
      !existsSync(join(PROJECT_ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );

  expect(broken).toEqual([]);
});

test("the README leads to every page", () => {
  const listed = ["README.md", ...linksOf("README.md").map(({ target }) => target)];

  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});

test("every page that the program names exists", () => {
  const named = readdirSync(join(PROJECT_ROOT, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .flatMap(
      (path) => readFileSync(join(PROJECT_ROOT, "src", path), "utf8").match(/\bdocs\/[\w/-]+\.md/g) ?? [],
    );

  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((page) => !existsSync(join(PROJECT_ROOT, page)))).toEqual([]);
});
