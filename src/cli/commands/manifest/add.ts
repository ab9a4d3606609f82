import { ClydeError } from "../../../system/error.js";
import { type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { type ManifestFlags, RESOLVING_OPTIONS } from "./options.js";
import { reportSync } from "./report.js";

export const addCommand: CommandDefinition<ManifestFlags & { group?: string; asset?: string; as?: string }> =
  {
    name: "add",
    summary: "List packages in the manifest, and sync",
    arguments: "<NAME[@REQ]...>",
    completes: "packages",
    options: [
      { flags: "-g, --group <GROUP>", summary: "list them in this group, and install it" },
      { flags: "--asset <PATTERN>", summary: "choose among a forge's assets by name" },
      { flags: "--as <NAME>", summary: "give a forge's package, and its main command, another name" },
      ...RESOLVING_OPTIONS,
      DRY_RUN_OPTION,
      JSON_OPTION,
    ],
    examples: [
      ["clyde add just fd@~10.2", "in the nearest manifest, or else your own config"],
      ["clyde add just --file clyde.config.yaml", "start a manifest in this folder"],
      ["clyde add helm --group k8s", "in a group"],
    ],
    async run({ context, terminal, words, options }) {
      const { add } = await import("../../../operations/manifest/add.js");
      const { parseRequest, withName } = await import("../../../package/request.js");
      const requests = withName(words.map(parseRequest), options.as);
      if (options.asset !== undefined) {
        const locator = requests.length === 1 ? requests[0]?.locator : undefined;
        if (locator?.kind !== "forge") {
          throw new ClydeError("usage", "--asset applies to one package, from a forge", {
            hint: "write `clyde add github:OWNER/REPO --asset PATTERN`",
          });
        }
        locator.asset = options.asset;
      }
      return reportSync(terminal, await add(context, requests, options), options);
    },
  };
