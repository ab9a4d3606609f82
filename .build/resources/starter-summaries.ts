import { commandsOf } from "../../src/package/definition/commands.js";
import type { PackageSummary } from "../../src/sources/store/store.js";
import compileStarterStore from "./starter.js";

export default function summariseStarterStore(root: string): PackageSummary[] {
  return compileStarterStore(root).map((definition) => ({
    name: definition.name,
    description: definition.description,
    commands: commandsOf(definition),
  }));
}
