import type { CommandDefinition } from "../../command.js";
import { contextToRead, PROJECT_OPTION, type ProjectFlag } from "../manifest/options.js";

export const sbomCommand: CommandDefinition<ProjectFlag> = {
  name: "sbom",
  summary: "Print a CycloneDX bill of materials for the installed packages",
  options: [
    PROJECT_OPTION,
    { flags: "-j, --json", summary: "accepted for uniformity; the result is always JSON" },
  ],
  examples: [
    ["clyde sbom > tools.cdx.json", "versions, URLs, hashes, licences and signers"],
    ["clyde sbom --project", "the same for this project's tools"],
  ],
  async run({ context, terminal, options }) {
    const { sbom } = await import("../../../operations/inspect/sbom.js");
    terminal.json(sbom(await contextToRead(context, options)));
    return 0;
  },
};
