import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { split } from "shlex";
import { describe, expect, test } from "vitest";
import { CLYDE } from "../../src/cli/clyde.js";
import { CLYDETOOLS } from "../../src/cli/clydetools.js";
import { parseArguments } from "../../src/cli/parse-arguments.js";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { hasCommand, runProcess } from "../support/process.js";
import { PROJECT_ROOT, SHARED } from "../support/scratch.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(PROJECT_ROOT, "docs"), { recursive: true }).map((path) => join("docs", path)),
];
const read = (page) => readFileSync(join(PROJECT_ROOT, page), "utf8");
const pageNamed = (name) => read(PAGES.find((page) => page.endsWith(name)));
const blocksIn = (text, language = "sh") =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, block]) => block);
const under = (text, heading) => text.slice(text.indexOf(`# ${heading}\n`)).split(/\n#+ [A-Z].*\n\n/)[0];
const examplesOf = ({ examples, commands, subcommands }) => [
  ...examples.map(([line]) => line),
  ...(commands ?? subcommands ?? []).flatMap(examplesOf),
];

const MANUAL = PAGES.filter((page) => page.endsWith(".md"))
  .map(read)
  .join("\n");
const LINES = [
  ...examplesOf(CLYDE),
  ...examplesOf(CLYDETOOLS),
  ...blocksIn(MANUAL).flatMap((block) => block.replaceAll("\\\n", "").split("\n")),
];

test("every command in the help and the manual is one that the program takes", () => {
  const commands = LINES.flatMap((line) =>
    line.replace(/\s+#.*| "\$@"/, "").split(/ (?:&&|\|\|?|>) /),
  ).filter((line) => /^clyde(tools)? /.test(line));
  const refused = commands.flatMap((line) => {
    const [program, ...words] = split(line);
    try {
      parseArguments(program === "clyde" ? CLYDE : CLYDETOOLS, words, { printVerbatim() {}, note() {} });
      return [];
    } catch (error) {
      return `${line}: ${error.message}`;
    }
  });

  expect(commands.length).toBeGreaterThan(100);
  expect(refused).toEqual([]);
});

test.skipIf(!existsSync(SHARED))(
  "every version that an example asks of the public store or the built-in one exists",
  async () => {
    const home = await emptyHome();
    await home.ok("setup", "--url", join(SHARED, "clyde-store"));
    // Node comes from the aqua registry, whose versions only the live forge knows.
    const known = (await home.json("search", "")).map(({ name }) => name).filter((name) => name !== "node");
    const text = [...LINES, ...blocksIn(MANUAL, "yaml")].join("\n");
    const requests = [...text.matchAll(/(?<![\w/:@.-])([a-z][\w-]*)@[~^=]?\d[\d.]*/g)].filter(([, name]) =>
      known.includes(name),
    );

    expect(requests.length).toBeGreaterThan(3);
    await home.ok(
      "resolve",
      ...new Set(requests.map(([request]) => request)),
      "--platform",
      "x86_64-linux",
      "--set",
      "cooldown_days=0",
    );
  },
);

/** Runs the blocks as one script, in a shell that has both commands and the home's tools. */
async function follow(home, blocks) {
  for (const name of ["clyde", "clydetools"])
    home.write(
      `bin/${name}`,
      `#!/bin/sh\nexec '${process.execPath}' '${join(PROJECT_ROOT, "dist", name)}.cjs' "$@"\n`,
      0o755,
    );
  home.write(".gitconfig", "[user]\nname = test\nemail = test@example.com\n");
  const PATH = [join(home.userHome, "bin"), join(home.prefix, "bin"), home.env.PATH].join(delimiter);
  const result = await runProcess("sh", ["-ec", blocks.join("")], {
    env: { ...home.env, PATH },
    cwd: home.userHome,
  });
  expect(result.exitCode, result.stderr).toBe(0);
  return result.stdout;
}

describe.skipIf(process.platform === "win32")("typed as they are written", () => {
  test("the README's three uses work", async () => {
    const tools = { jq: "1.8.1", ripgrep: "14.1.1", fd: "10.2.0", node: "22.1.0", terraform: "1.9.8" };
    const home = await homeWith(
      ...Object.entries(tools).map(([name, version]) => pkg(name).release(version)),
    );
    const readme = pageNamed("README.md");

    const output = await follow(home, ["mkdir app\n", ...blocksIn(under(readme, "Three uses"))]);

    expect(output).toContain("22.1.0");
    expect(Object.keys(await home.installed())).toEqual(["fd", "jq", "ripgrep"]);
  });

  test("the dotfiles guide starts from what is installed, and links the manifest", async () => {
    const home = await homeWith(pkg("fd").release("1.0.0"), pkg("bat").release("1.0.0"));
    await home.ok("install", "fd");
    const blocks = ["Start from this machine", "From any folder"].flatMap((heading) =>
      blocksIn(under(pageNamed("dotfiles.md"), heading)),
    );

    await follow(home, ["git init -q dotfiles\n", ...blocks, "cd && clyde add bat"]);

    expect(readFileSync(join(home.userHome, "dotfiles/clyde.lock"), "utf8")).toMatch(/"bat".*"fd"/s);
  });

  test.skipIf(!hasCommand("cc"))("the private store's guide ends with two tools that run", async () => {
    const output = await follow(await emptyHome(), [
      ...blocksIn(pageNamed("private-store.md")),
      "deploy && hello",
    ]);

    expect(output).toMatch(/deploying\nhello\n$/);
  });
});
