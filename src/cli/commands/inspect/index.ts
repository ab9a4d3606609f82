import type { CommandDefinition } from "../../command.js";
import { inGroup } from "../../command.js";
import { docCommand } from "./doc.js";
import { listCommand } from "./list.js";
import { outdatedCommand } from "./outdated.js";
import { ownsCommand } from "./owns.js";
import { resolveCommand } from "./resolve.js";
import { sbomCommand } from "./sbom.js";
import { searchCommand } from "./search.js";
import { showCommand } from "./show.js";
import { verifyCommand } from "./verify.js";
import { whyCommand } from "./why.js";

export const INSPECT_COMMANDS: readonly CommandDefinition[] = inGroup("Look around", [
  listCommand,
  searchCommand,
  showCommand,
  outdatedCommand,
  whyCommand,
  docCommand,
  ownsCommand,
  resolveCommand,
  verifyCommand,
  sbomCommand,
]);
