import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../support/scratch.js";

const read = (path) => readFileSync(join(PROJECT_ROOT, path), "utf8");
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

test("the page of error codes lists each code that the source has and uses, and no other", () => {
  const declared = matches(/type ErrorCode =([^;]*);/.exec(read("src/system/error.ts"))[1], /"([\w-]+)"/g);
  const errorsMade = readdirSync(join(PROJECT_ROOT, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => matches(read(join("src", path)), /new ClydeError\(([^,]*),/g))
    .join();

  expect(matches(read("docs/reference/errors.md"), /^\| `([\w-]+)` \|.+\|.+\|$/gm).sort()).toEqual(
    declared.toSorted(),
  );
  expect(declared.filter((code) => !errorsMade.includes(`"${code}"`))).toEqual([]);
});
