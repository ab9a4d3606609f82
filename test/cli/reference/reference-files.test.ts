import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLYDE } from "../../../src/cli/clyde.js";
import { CLYDETOOLS } from "../../../src/cli/clydetools.js";
import { manPage } from "../../../src/cli/reference/man-page.js";
import { referenceFiles } from "../../../src/cli/reference/reference-files.js";
import { runProcess } from "../../support/process.js";
import { PROJECT_ROOT, scratchFolder, writeFile } from "../../support/scratch.js";
import { lacks } from "../../support/shells.js";

const readTemplate = (name) => readFileSync(join(PROJECT_ROOT, "src/cli/reference/scripts", name), "utf8");

/** Every visible command below `parent`, with its whole path. */
const everyCommand = (parent, commands = []) =>
  commands
    .filter(({ hidden }) => !hidden)
    .flatMap((command) => {
      const path = `${parent} ${command.name}`;
      return [{ ...command, path }, ...everyCommand(path, command.subcommands)];
    });

async function rendered(program) {
  const page = writeFile(join(scratchFolder(), "page.1"), manPage(program));
  const env = { PATH: process.env.PATH, MANWIDTH: "400", LC_ALL: "C.UTF-8" };
  const { stdout, stderr } = await runProcess("man", ["--warnings", "--local-file", page], { env });
  expect(stderr).toBe("");
  return stdout;
}

const lacksManDb = lacks("mandb");

for (const program of [CLYDE, CLYDETOOLS]) {
  const commands = everyCommand(program.name, program.commands);

  test.skipIf(lacksManDb)(`the man page of ${program.name} has every command, flag and example`, async () => {
    const text = await rendered(program);

    for (const { path, summary, options = [], examples } of [
      { ...program, path: program.name },
      ...commands,
    ]) {
      for (const part of [path, summary, ...options.map(({ flags }) => flags), ...examples.flat()])
        expect(text).toContain(part);
    }
  });

  test(`each completion script of ${program.name} knows every command and flag`, () => {
    const scripts = Object.entries(referenceFiles(program, readTemplate)).filter(
      ([path]) => !path.endsWith(".1"),
    );

    expect(scripts).toHaveLength(4);
    for (const [, script] of scripts) {
      expect(script).not.toMatch(/\{\{\w+\}\}/);
      for (const { path, options = [] } of commands) {
        const offer = script.split("\n").findLast((line) => line.includes(`'${path}'`));
        for (const { flags } of options) expect(offer).toContain(/--[\w-]+/.exec(flags)[0]);
      }
    }
  });
}

test.skipIf(lacksManDb)("text in a man page is never a roff request", async () => {
  const summary = `.SH ODD \\fB 'a' "b" \`c\` ~^ é`;
  const command = { name: "odd", summary, examples: [["odd", "'br"]] };

  const text = await rendered({ ...CLYDE, commands: [command] });

  expect(text).toContain(summary);
  expect(text).toContain("'br");
});
