import { join, resolve } from "node:path";
import { writeFile } from "./scratch.js";

/** Answers as the Rust Clyde does, from a clyde.sqlite that is really text, and refuses a second instance. */
export const RUST_PROGRAM = `#!/bin/sh
mkdir "$CLYDE_HOME.running" 2>/dev/null || { echo "only one may run at a time" >&2; exit 1; }
trap 'rmdir "$CLYDE_HOME.running"' EXIT
if [ "$1" = uninstall ]; then
  grep -qF "\\"name\\":\\"$2\\"" "$CLYDE_HOME/clyde.sqlite" || { echo "not installed" >&2; exit 1; }
  sed -n "s/^show --list $2|//p" "$CLYDE_HOME/clyde.sqlite" | while read -r file; do rm -f "$file"; done
  rest=$(sed "/^show --list $2|/d; s/{\\"name\\":\\"$2\\"[^}]*},*//; s/,]/]/" "$CLYDE_HOME/clyde.sqlite")
  printf '%s\\n' "$rest" > "$CLYDE_HOME/clyde.sqlite"
  exit
fi
grep -q "^$*|" "$CLYDE_HOME/clyde.sqlite" || { echo "cannot answer that" >&2; exit 1; }
sed -n "s/^$*|//p" "$CLYDE_HOME/clyde.sqlite"
`;

/**
 * Lays out a home as the Rust Clyde leaves it. A package is `{version, requirement, files: {PATH: CONTENT}}`.
 * A file whose content is `null` is listed but missing. With `clyde: null`, the program is not in the home.
 */
export function writeRustHome(root, packages) {
  const own = { version: "0.9.1", files: { "bin/clyde": RUST_PROGRAM, "share/doc/clyde/README.md": "Rust" } };
  const rows = [];
  const answers = [];
  const all = Object.entries({ clyde: own, ...packages }).filter(([, details]) => details);
  for (const [name, { version, requirement = "*", files }] of all) {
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
