import { ClydeError } from "../../../system/error.js";
import { JSON_OPTION, type OptionDefinition } from "../../command.js";

export const PACK_OPTIONS: readonly OptionDefinition[] = [
  {
    flags: "-a, --arch-os <PLATFORM>",
    summary: "the platform that it runs on, or `any` (default: this machine's)",
  },
  { flags: "-o, --output <DIR>", summary: "where to write the archive (default: the working folder)" },
  { flags: "--base-url <URL>", summary: "where you will serve the archive (default: a file URL)" },
  { flags: "--replace", summary: "allow other content for a version that the file has already" },
  JSON_OPTION,
];

export interface TimeoutFlag {
  timeout?: string;
}

export function timeoutOption(subject: string): OptionDefinition {
  return { flags: "--timeout <SECONDS>", summary: `the time limit of ${subject}, 0 for none (default: 60)` };
}

export function timeoutSecondsOf({ timeout = "60" }: TimeoutFlag): number {
  if (/^\d{1,6}(\.\d+)?$/.test(timeout)) return Number(timeout);
  throw new ClydeError("usage", `"${timeout}" is not a number of seconds`, {
    hint: "write it like --timeout 120",
  });
}
