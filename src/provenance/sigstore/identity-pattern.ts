import { RE2JS } from "re2js";
import { ClydeError, messageOf } from "../../system/error.js";

/** In Go's syntax, as cosign's are, so that no pattern can take long. */
export function identityPattern(source: string): RE2JS {
  try {
    return RE2JS.compile(source);
  } catch (cause) {
    throw new ClydeError(
      "invalid-file",
      `the identity_regexp ${source} cannot be read: ${messageOf(cause)}`,
      {
        hint: "write it in Go's syntax, as for cosign",
        cause,
      },
    );
  }
}
