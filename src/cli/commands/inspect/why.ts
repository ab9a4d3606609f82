import type { Reason } from "../../../operations/inspect/why.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import type { Text } from "../../output/terminal.js";

export const whyCommand: CommandDefinition<JsonFlag> = {
  name: "why",
  summary: "Show why a package is installed",
  arguments: "<NAME>",
  completes: "installed",
  options: [JSON_OPTION],
  examples: [["clyde why jq", "who asked for it, and through which dependencies"]],
  async run({ context, terminal, words: [name = ""], options }) {
    const { why } = await import("../../../operations/inspect/why.js");
    const reasons = why(context, name);
    if (options.json) terminal.json(reasons);
    else terminal.printLines(reasons.map(describeReason));
    return 0;
  },
};

function describeReason({ manual, manifests, chain }: Reason): Text[] {
  const askers = [...(manual ? ["installed by hand"] : []), ...manifests.map((file) => `listed in ${file}`)];
  const links = chain.flatMap(({ name, version, requirement }, index): Text[] => [
    index === 0 ? "" : " -> ",
    { text: name, style: "bold" },
    ` ${version}${requirement === "*" ? "" : ` (${requirement})`}`,
  ]);
  return [`${askers.join(", ")}: `, ...links];
}
