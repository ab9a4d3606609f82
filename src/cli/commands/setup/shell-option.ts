import { SHELL_NAMES, type ShellName } from "../../../shell/shells.js";
import type { OptionDefinition } from "../../command.js";

export const SHELL_OPTION: OptionDefinition = {
  flags: "--shell <SHELL>",
  summary: "the shell to write for, in place of $SHELL",
  choices: SHELL_NAMES,
};

export interface ShellFlag {
  shell?: ShellName;
}
