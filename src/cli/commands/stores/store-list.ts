import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";

export const storeListCommand: CommandDefinition<JsonFlag> = {
  name: "list",
  summary: "List the stores, in the order in which they are consulted",
  options: [JSON_OPTION],
  examples: [["clyde store list", "each store's URL, ref and commit"]],
  async run({ context, terminal, options }) {
    const { listStores } = await import("../../../operations/stores/stores.js");
    const stores = await listStores(context);
    if (options.json) terminal.json(stores);
    else {
      terminal.table(
        ["Store", "Kind", "Packages", "At", "URL"],
        stores.map(({ name, kind, signed, packages, ref, commit, url }) => [
          name,
          signed ? `${kind}, signed` : kind,
          String(packages),
          [commit?.slice(0, 7), ref && `(${ref})`].filter(Boolean).join(" "),
          url ?? "",
        ]),
      );
    }
    return 0;
  },
};
