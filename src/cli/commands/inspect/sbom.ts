import type { CommandDefinition } from "../../command.js";

export const sbomCommand: CommandDefinition<object> = {
  name: "sbom",
  summary: "Print a CycloneDX bill of materials for the installed packages",
  options: [{ flags: "-j, --json", summary: "accepted for uniformity; the result is always JSON" }],
  examples: [["clyde sbom > tools.cdx.json", "versions, URLs, hashes and licences"]],
  async run({ context, terminal }) {
    const { sbom } = await import("../../../operations/inspect/sbom.js");
    terminal.json(sbom(context));
    return 0;
  },
};
