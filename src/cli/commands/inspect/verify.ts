import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf } from "../../output/format.js";
import { contextToRead, PROJECT_OPTION, type ProjectFlag } from "../manifest/options.js";

const PROBLEMS = {
  missing: "is missing",
  type: "was changed into another kind of file",
  content: "has changed content",
  link: "has a changed link target",
  mode: "has a changed mode",
} as const;

export const verifyCommand: CommandDefinition<JsonFlag & ProjectFlag & { untracked?: boolean }> = {
  name: "verify",
  summary: "Compare installed files with the database",
  arguments: "[NAME...]",
  completes: "installed",
  options: [
    { flags: "--untracked", summary: "also list the files that no package owns" },
    PROJECT_OPTION,
    JSON_OPTION,
  ],
  examples: [["clyde verify || clyde repair", "exits 1 if a file is missing or changed"]],
  async run({ context, terminal, words, options }) {
    const { verify } = await import("../../../operations/inspect/verify.js");
    const verification = verify(await contextToRead(context, options), words, options);
    const { packages, problems, untracked = [] } = verification;
    const remedy = options.project
      ? "`clyde sync` restores the files"
      : "`clyde repair` restores the files and keeps a copy of your edits";
    if (options.json) terminal.json(verification);
    else {
      terminal.printLines(
        problems.map(({ name, path, problem }) => [
          { text: name, style: "bold" },
          `: ${path} ${PROBLEMS[problem]}`,
        ]),
      );
      terminal.printLines(untracked.map((path) => [{ text: "untracked", style: "dim" }, `: ${path}`]));
      if (problems.length === 0) terminal.note(`Verified ${countOf(packages.length, "package")}`);
      else terminal.note(`Found ${countOf(problems.length, "problem")}; ${remedy}`);
    }
    return problems.length > 0 ? 1 : 0;
  },
};
