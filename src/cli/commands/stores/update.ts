import type { StoreUpdate, UpdatedPackage, UpdateOptions } from "../../../operations/stores/update.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { failureJson, reportFailures } from "../../output/outcome.js";
import type { Text } from "../../output/terminal.js";

const STYLES = { new: "green", updated: "cyan", removed: "red" } as const;

export const updateCommand: CommandDefinition<JsonFlag & UpdateOptions> = {
  name: "update",
  summary: "Refresh the stores, and say what changed",
  arguments: "[STORE...]",
  completes: "stores",
  options: [{ flags: "--reset", summary: "set your own edits and commits in a store aside" }, JSON_OPTION],
  examples: [
    ["clyde update", "learn of new packages and releases"],
    ["clyde update --reset main", "make one store match its origin again"],
  ],
  async run({ context, terminal, words, options }) {
    const { update } = await import("../../../operations/stores/update.js");
    const { stores, failures } = await update(context, words, options);
    if (options.json) {
      terminal.json({
        stores: stores.map(storeJson),
        failures: failures.map(failureJson),
      });
    } else {
      for (const store of stores) {
        terminal.announce({ text: store.name, style: "bold" }, `: ${describeStore(store)}`);
        for (const updated of store.packages) terminal.announce(...describePackage(updated));
      }
    }
    if (stores.length + failures.length === 0)
      terminal.note("This home has only the built-in starter store; `clyde setup` adds the main one");
    return reportFailures(terminal, failures);
  },
};

function describeStore({ status, from, to }: StoreUpdate): string {
  if (status === "folder") return "a folder, read in place";
  if (status === "unchanged") return "up to date";
  const commit = to?.slice(0, 7);
  if (status === "cloned") return `cloned at ${commit}`;
  return from === to ? `reset to ${commit}` : `updated ${from?.slice(0, 7)} -> ${commit}`;
}

function describePackage({ change, name, from, to, installed }: UpdatedPackage): Text[] {
  const versions = [...new Set([from, to])].filter(Boolean).join(" -> ");
  return [
    { text: `  ${change.padEnd(8)}`, style: STYLES[change] },
    [name, versions, installed && `(${installed} is installed)`].filter(Boolean).join(" "),
  ];
}

function storeJson({ packages, ...store }: StoreUpdate): object {
  return {
    ...store,
    packages: packages.map(({ checksumChanged, ...rest }) => ({
      ...rest,
      checksum_changed: checksumChanged,
    })),
  };
}
