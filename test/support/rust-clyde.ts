import { join, resolve } from "node:path";
import { writeFile } from "./scratch.js";

/** Answers as the Rust Clyde does, from a clyde.sqlite that is really text, and refuses a second instance. */
const PROGRAM = `#!/bin/sh
mkdir "$CLYDE_HOME.running" 2>/dev/null || { echo "only one may run at a time" >&2; exit 1; }
trap 'rmdir "$CLYDE_HOME.running"' EXIT
grep -q "^$*|" "$CLYDE_HOME/clyde.sqlite" || { echo "cannot answer that" >&2; exit 1; }
sed -n "s/^$*|//p" "$CLYDE_HOME/clyde.sqlite"
`;

/**
 * Lays out a home as the Rust Clyde leaves it. A package is `{version, requirement, files: {PATH: CONTENT}}`.
 * A file whose content is `null` is listed but missing.
 */
export function writeRustHome(root, packages) {
  const own = { version: "0.9.1", files: { "bin/clyde": PROGRAM, "share/doc/clyde/README.md": "Rust" } };
  const rows = [];
  const answers = [];
  for (const [name, { version, requirement = "*", files }] of Object.entries({ clyde: own, ...packages })) {
    rows.push({ name, installed_version: version, requested_version: requirement });
    for (const [path, content] of Object.entries(files)) {
      const file = resolve(root, "inst", path);
      if (content !== null) writeFile(file, content, path.startsWith("bin/") ? 0o755 : 0o644);
      answers.push(`show --list ${name}|${file}\n`);
    }
  }
  writeFile(join(root, "clyde.sqlite"), `list --json|${JSON.stringify(rows)}\n${answers.join("")}`);
  writeFile(join(root, "scripts", "activate.sh"), "# The Rust Clyde's script\n");
}
