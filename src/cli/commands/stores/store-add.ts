import type { AddStoreOptions } from "../../../operations/stores/stores.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf } from "../../output/format.js";

const VERBS = { added: "Added", changed: "Changed", unchanged: "This home already has" } as const;

export const storeAddCommand: CommandDefinition<JsonFlag & AddStoreOptions> = {
  name: "add",
  summary: "Add a git repository or a folder of package files",
  arguments: "<NAME> <URL>",
  completes: "files",
  options: [
    { flags: "--ref <REF>", summary: "follow this branch or tag, or stay at this commit" },
    { flags: "--signers <FILE>", summary: "accept only commits signed by one of these SSH keys" },
    { flags: "--first", summary: "consult it before the other stores" },
    JSON_OPTION,
  ],
  examples: [
    ["clyde store add work git@example.com:tools/store.git --ref stable", "clone a repository"],
    ["clyde store add work https://example.com/store --signers keys.pub", "require signed commits"],
    ["clyde store add mine ~/packages --first", "read a folder in place, before the others"],
  ],
  async run({ context, terminal, words: [name = "", url = ""], options }) {
    const { addStore } = await import("../../../operations/stores/stores.js");
    const { status, store } = await addStore(context, name, url, options);
    if (options.json) terminal.json({ status, store });
    else {
      const packages = countOf(store.packages, "package");
      terminal.announce(`${VERBS[status]} the `, { text: name, style: "bold" }, ` store (${packages})`);
    }
    return 0;
  },
};
