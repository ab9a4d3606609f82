import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CLYDE } from "../../src/cli/clyde.js";
import { CLYDETOOLS } from "../../src/cli/clydetools.js";
import { referenceFiles } from "../../src/cli/reference/reference-files.js";

/** The completions and man pages of both programs, by their path in a home. */
export default function generateReference(root: string): Record<string, string> {
  const readTemplate = (name: string): string =>
    readFileSync(join(root, "src", "cli", "reference", "scripts", name), "utf8");
  return { ...referenceFiles(CLYDE, readTemplate), ...referenceFiles(CLYDETOOLS, readTemplate) };
}
