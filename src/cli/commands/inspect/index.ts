import type { CommandDefinition } from "../../command.js";
import { historyCommand } from "../install/history.js";
import { repairCommand } from "../install/repair.js";
import { rollbackCommand } from "../install/rollback.js";
import { ownsCommand } from "./owns.js";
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
