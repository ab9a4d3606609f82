// node .build/demo.mjs: draws docs/demo.svg from a real run, in a throw-away home, with the built-in store's tools.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./source-id.mjs";

const COMMANDS = [
  "clyde install just@=1.58.0 esbuild",
  "clyde unpin just -q && clyde upgrade",
  "clyde rollback && just --version",
  "cd app && cat .tool-versions",
  "clyde init -q && clyde sync",
  "just --version",
  "cd ..",
  "just --version",
];
const COLOURS = { 2: "#8b949e", 31: "#f85149", 32: "#3fb950", 33: "#d29922", 36: "#58a6ff" };
const LINE_HEIGHT = 20;

function transcript() {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "clyde-demo-")));
  mkdirSync(join(home, "app"));
  writeFileSync(join(home, "app", ".tool-versions"), "just 1.59.0\n");
  const registry = execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" }).trim();
  const env = {
    ...{ PATH: process.env.PATH, HOME: home, CLYDE_HOME: join(home, "clyde"), npm_config_registry: registry },
    ...{ FORCE_COLOR: "1", CLYDE_COOLDOWN_DAYS: "0", CLYDE_DEFAULT_STORES: "{}", GIT_ALLOW_PROTOCOL: "file" },
  };
  const script = [
    'exec 2>&1; node "$1" setup --update-scripts --quiet; . "$CLYDE_HOME/scripts/activate.sh"',
    'prompt() { for hook in "${PROMPT_COMMAND[@]}"; do eval "$hook"; done; printf "\\033[36m$\\033[0m %s\\n" "$1"; }',
    ...COMMANDS.map((command) => `prompt '${command}'; ${command}`),
  ].join("\n");
  try {
    const args = ["--norc", "-c", script, "bash", join(ROOT, "dist", "clyde.cjs")];
    const lines = execFileSync("bash", args, { cwd: home, env, encoding: "utf8" }).replaceAll(home, "~");
    // A terminal shows these as progress bars, which are gone by the end.
    return lines
      .trimEnd()
      .split("\n")
      .filter((line) => !line.startsWith("Downloading"));
  } finally {
    rmSync(home, { recursive: true });
  }
}

function markup(line) {
  const [plain, ...styled] = line.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`).split("\x1b[");
  const spans = styled.map((part) => {
    const [, code, text] = /^(\d+)m(.*)$/.exec(part);
    return code === "0"
      ? text
      : `<tspan ${code === "1" ? 'font-weight="bold"' : `fill="${COLOURS[code]}"`}>${text}</tspan>`;
  });
  return plain + spans.join("");
}

const lines = transcript();
writeFileSync(
  join(ROOT, "docs", "demo.svg"),
  `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="${(lines.length + 1) * LINE_HEIGHT}" font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14" fill="#e6edf3">
<title>A run of clyde</title>
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${lines.map((line, index) => `<text x="16" y="${26 + index * LINE_HEIGHT}" xml:space="preserve">${markup(line)}</text>`).join("\n")}
</svg>
`,
);
