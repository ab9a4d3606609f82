import type { Link } from "../../../operations/inspect/why.js";
import type { Claim } from "../../../package/claim.js";
import { describeClaimant } from "../../../package/claim.js";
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
    const reasons = await why(context, name);
    if (options.json)
      terminal.json(
        reasons
          .filter(({ manual, manifests }) => manual || manifests.length > 0)
          .map(({ claims: _, ...reason }) => reason),
      );
    else
      terminal.printLines(
        reasons.flatMap(({ claims, chain }) => claims.map((claim) => describeChain(claim, chain))),
      );
    return 0;
  },
};

function describeChain(claim: Claim, chain: readonly Link[]): Text[] {
  const links = chain.flatMap(({ name, version, requirement }, index): Text[] => {
    const shown = index === 0 ? claim.requirement : requirement;
    return [
      index === 0 ? "" : " -> ",
      { text: name, style: "bold" },
      ` ${version}${shown === "*" ? "" : ` (${shown})`}`,
    ];
  });
  return [`${describeClaimant(claim.claimant)}: `, ...links];
}
