import {
  CHANGED_CHECKSUM_OPTION,
  CHANGED_SIGNER_OPTION,
  type ChangeFlags,
  type CommandDefinition,
  DRY_RUN_OPTION,
  JSON_OPTION,
  OFFLINE_OPTION,
  TRUST_FIRST_USE_OPTION,
} from "../../command.js";
import { reportOutcome } from "../../output/outcome.js";

interface InstallFlags extends ChangeFlags {
  reinstall?: boolean;
  takeOver?: boolean;
  fromList?: string;
  asset?: string;
  as?: string;
  acceptChangedChecksum?: boolean;
  acceptChangedSigner?: boolean;
}

export const installCommand: CommandDefinition<InstallFlags> = {
  name: "install",
  summary: "Install packages",
  arguments: "[NAME[@REQ]...]",
  completes: "packages",
  options: [
    { flags: "-r, --reinstall", summary: "install again what is installed" },
    {
      flags: "--from-list <FILE>",
      summary: "read one name a line from a file, or from - for standard input",
    },
    { flags: "--take-over", summary: "take paths that another package owns, until this one is uninstalled" },
    { flags: "--asset <PATTERN>", summary: "choose among a forge's assets by name, now and at upgrades" },
    { flags: "--as <NAME>", summary: "give a forge's package, and its main command, another name" },
    CHANGED_CHECKSUM_OPTION,
    CHANGED_SIGNER_OPTION,
    OFFLINE_OPTION,
    TRUST_FIRST_USE_OPTION,
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [
    ["clyde install just esbuild", "the newest of each"],
    ["clyde install fd@~10.2", "stay within 10.2.x"],
    ["clyde install ./tool.yaml@=1.2.3", "one version from a package file"],
    ["clyde install github:sharkdp/hyperfine", "straight from a repository's releases"],
  ],
  async run({ context, terminal, words, options }) {
    const { install } = await import("../../../operations/install/install.js");
    const { readRequests } = await import("../../read-requests.js");
    const { withName } = await import("../../../package/request.js");
    const requests = withName(await readRequests(context, words, options.fromList), options.as);
    const outcome = await install(context, requests, options);
    for (const { name, version, requirement } of options.json ? [] : outcome.unchanged) {
      terminal.announce(
        `${name} ${version} is already installed${requirement === "*" ? "" : ` (wanted at ${requirement})`}`,
      );
    }
    return reportOutcome(terminal, outcome, options);
  },
};
