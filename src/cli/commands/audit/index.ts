import type { CommandDefinition } from "../../command.js";
import { historyCommand } from "./history.js";
import { ownsCommand } from "./owns.js";
import { repairCommand } from "./repair.js";
import { rollbackCommand } from "./rollback.js";
import { sbomCommand } from "./sbom.js";
import { verifyCommand } from "./verify.js";

export const AUDIT_COMMANDS: readonly CommandDefinition[] = [
  verifyCommand,
  repairCommand,
  ownsCommand,
  historyCommand,
  rollbackCommand,
  sbomCommand,
];
