import type { Context } from "../../../context/context.js";
import {
  CHANGED_CHECKSUM_OPTION,
  CHANGED_SIGNER_OPTION,
  type ChangeFlags,
  OFFLINE_OPTION,
  type OptionDefinition,
  TRUST_FIRST_USE_OPTION,
} from "../../command.js";

export const FILE_OPTION: OptionDefinition = {
  flags: "-f, --file <MANIFEST>",
  summary: "use this manifest, not the nearest one",
};
export const PROJECT_OPTION: OptionDefinition = {
  flags: "-p, --project",
  summary: "the nearest project's tools, not your own",
};
export const LOCKED_OPTION: OptionDefinition = {
  flags: "--locked",
  summary: "never write clyde.lock, and fail if it is out of date",
};

/** For every command that may look a package up. */
export const RESOLVING_OPTIONS: readonly OptionDefinition[] = [
  FILE_OPTION,
  OFFLINE_OPTION,
  TRUST_FIRST_USE_OPTION,
  CHANGED_CHECKSUM_OPTION,
  CHANGED_SIGNER_OPTION,
];

export interface ManifestFlags extends ChangeFlags {
  file?: string;
  acceptChangedChecksum?: boolean;
  acceptChangedSigner?: boolean;
}

export interface ProjectFlag {
  project?: boolean;
}

/** The context whose packages a command is to read. */
export async function contextToRead(context: Context, { project }: ProjectFlag): Promise<Context> {
  if (!project) return context;
  return (await import("../../../operations/project/project-context.js")).projectContext(context);
}
