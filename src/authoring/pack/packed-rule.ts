import type { Context } from "../../context/context.js";
import type { ArchiveEntry } from "../../package/mapping/archive-entry.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { type InferredRule, inferRule } from "../infer-rules.js";

const PREFIX_FOLDER = /^(bin|sbin|lib|lib64|libexec|include|share|etc)(\/|$)/;
const AS_IT_IS: InferredRule = {
  strip: 0,
  files: { ".": "." },
  extraFiles: {},
  extraContent: [],
  commands: [],
};

/** A folder that is laid out like a prefix is installed as it is; for any other the mapping is inferred. */
export async function ruleForPacked(
  context: Context,
  name: string,
  key: string,
  entries: readonly ArchiveEntry[],
  archive: { url: string; file: string },
): Promise<InferredRule> {
  if (entries.every(({ path }) => PREFIX_FOLDER.test(path))) return AS_IT_IS;
  try {
    // No test is guessed: an in-house script may ignore --version and go to work.
    return { ...(await inferRule(context, name, key, archive)), commands: [] };
  } catch (cause) {
    const { code, message } = toClydeError(cause);
    if (code !== "mapping") throw cause;
    throw new ClydeError(code, `cannot tell how to install ${name}: ${message}`, {
      hint: "check --arch-os and that the commands are executable, or write the file's `installs` section first",
    });
  }
}
