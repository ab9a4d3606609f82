import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf, oneLine } from "../../output/format.js";
import type { Text } from "../../output/terminal.js";

const STYLES = { ok: "green", warning: "yellow", problem: "red" } as const;

export const doctorCommand: CommandDefinition<JsonFlag> = {
  name: "doctor",
  summary: "Check the home, activation, PATH, git and stores, and give the fix for each problem",
  options: [JSON_OPTION],
  skipsRecovery: true,
  examples: [
    ["clyde doctor", "exits 1 if there is a problem"],
    ["clyde doctor --quiet", "only warnings and problems"],
  ],
  async run({ context, terminal, options }) {
    const { doctor } = await import("../../../operations/setup/doctor/doctor.js");
    const diagnosis = await doctor(context);
    if (options.json) terminal.json(diagnosis);
    else {
      for (const { check, status, message, fix } of diagnosis.checks) {
        const line: Text[] = [
          { text: status.padEnd(9), style: STYLES[status] },
          check.padEnd(12),
          oneLine(message),
        ];
        if (fix === null) terminal.announce(...line);
        else terminal.print(...line, `\n${" ".repeat(21)}`, { text: "fix:", style: "cyan" }, ` ${fix}`);
      }
      const problems = diagnosis.checks.filter(({ status }) => status === "problem");
      if (problems.length > 0) terminal.note(`Found ${countOf(problems.length, "problem")}`);
    }
    return diagnosis.ok ? 0 : 1;
  },
};
