import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLYDE } from "../../src/cli/clyde.js";
import { GLOBAL_OPTIONS } from "../../src/cli/command.js";
import { SETTINGS } from "../../src/context/settings.js";
import { PROJECT_ROOT } from "../support/scratch.js";

const code = (text) => `\`${text}\``;
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");

function withSubcommands(commands, parent) {
  return commands
    .filter(({ hidden }) => !hidden)
    .flatMap((command) => {
      const named = {
        ...command,
        group: parent?.group ?? command.group,
        name: [parent?.name, command.name].filter(Boolean).join(" "),
      };
      return [...(command.run ? [named] : []), ...withSubcommands(command.subcommands ?? [], named)];
    });
}

function commandReference() {
  const commands = withSubcommands(CLYDE.commands);
  const usersOf = (option) => commands.filter(({ options = [] }) => options.includes(option));
  const common = [...new Set(commands.flatMap(({ options = [] }) => options))].filter(
    (option) => usersOf(option).length > 2,
  );
  const rowsOf = ({ name, aliases = [], arguments: words, summary, options = [] }) => [
    [[[name, words].filter(Boolean).join(" "), ...aliases].map(code).join(", "), summary],
    ...options
      .filter((option) => !common.includes(option))
      .map((option) => [`&emsp;${code(option.flags)}`, capitalised(option.summary)]),
  ];
  const groups = [...new Set(commands.map(({ group }) => group))].map(
    (heading) =>
      `## ${heading}\n\n${table(["Command", "What it does"], commands.filter(({ group }) => group === heading).flatMap(rowsOf))}`,
  );
  const flags = [...GLOBAL_OPTIONS, ...common].map((option) => [
    code(option.flags),
    capitalised(option.summary),
    usersOf(option)
      .map(({ name }) => name)
      .join(", ") || "all",
  ]);
  return [
    ...groups,
    `## Flags that commands share\n\n${table(["Flag", "What it does", "Commands"], flags)}`,
  ].join("\n\n");
}

function shownDefault(value) {
  if (typeof value === "object") return Object.keys(value).join(", ") || "none";
  const power = [3, 2].find((candidate) => value > 0 && value % 1024 ** candidate === 0);
  return power ? `${value / 1024 ** power}${" KMG"[power]}iB` : String(value) || "none";
}

function settingsReference() {
  const rows = Object.entries(SETTINGS).map(([name, { fallback, summary }]) => [
    code(name),
    shownDefault(fallback),
    summary,
  ]);
  return table(["Setting", "Default", "Meaning"], rows);
}

test.each([
  ["docs/reference/commands.md", commandReference],
  ["docs/reference/settings.md", settingsReference],
])(
  "%s is generated from the definitions; `npx vitest run test/docs -u` refreshes it",
  async (page, generate) => {
    const file = join(PROJECT_ROOT, page);
    const [before, , after] = readFileSync(file, "utf8").split(/<!-- (?:end of )?generated -->/);

    await expect(
      `${before}<!-- generated -->\n\n${generate()}\n\n<!-- end of generated -->${after}`,
    ).toMatchFileSnapshot(file);
  },
);

test("the help has at most twelve commands to a group", () => {
  const groups = CLYDE.commands.map(({ group }) => group);

  expect(groups).not.toContain(undefined);
  expect(
    Math.max(...groups.map((group) => groups.filter((other) => other === group).length)),
  ).toBeLessThanOrEqual(12);
});
