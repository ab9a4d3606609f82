import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf } from "../../output/format.js";
import { shownPath } from "./report.js";

export const lintCommand: CommandDefinition<JsonFlag & { ignore?: string[] }> = {
  name: "lint",
  summary: "Find mistakes in package files and stores, offline",
  arguments: "<FILE|STORE...>",
  completes: "files",
  options: [
    { flags: "--ignore <RULE>", summary: "leave out a rule's findings", repeatable: true },
    JSON_OPTION,
  ],
  examples: [
    ["clydetools lint packages/fd.yaml", "one package"],
    ["clydetools lint . --ignore path-conflict", "a store in which some packages are alternatives"],
  ],
  async run({ context, terminal, words, options }) {
    const { lint } = await import("../../../authoring/lint/lint.js");
    const { files, findings } = await lint(context, words, options);
    const errors = findings.filter(({ severity }) => severity === "error").length;
    if (options.json) terminal.json(findings);
    else {
      terminal.printLines(
        findings.map(({ file, line, column, severity, rule, message }) => [
          `${shownPath(context, file)}:${line}:${column}: `,
          { text: `${severity}:`, style: severity === "error" ? "red" : "yellow" },
          ` ${message} `,
          { text: `[${rule}]`, style: "dim" },
        ]),
      );
      const found = `${countOf(errors, "error")} and ${countOf(findings.length - errors, "warning")}`;
      terminal.note(`${findings.length > 0 ? found : "No problems"} in ${countOf(files.length, "file")}`);
    }
    return errors > 0 ? 1 : 0;
  },
};
