import { ClydeError } from "../../system/error.js";
import { STALE_PACKAGE_HINT } from "../http/status-error.js";
import type { PartialFile } from "./partial-file.js";

const WEB_PAGE =
  /^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|meta|title|script)[\s>]/is;

/** Why a finished download must not be used, if there is a reason. */
export function wrongContent(
  file: PartialFile,
  shownUrl: string,
  sha256: string,
  expected: string | undefined,
): ClydeError | undefined {
  if (sha256 === expected) return undefined;
  const hashes = expected ? `\n  expected ${expected}\n  received ${sha256}` : "";
  if (WEB_PAGE.test(file.head(1024).toString())) {
    const what = `${shownUrl} is a web page, not the asset`;
    return new ClydeError(
      expected ? "checksum" : "network",
      expected ? `${what}; wrong sha256${hashes}` : what,
      {
        hint: "open the URL in a browser: a login page, a proxy or a Wi-Fi portal may be in the way",
      },
    );
  }
  if (!expected) return undefined;
  return new ClydeError("checksum", `wrong sha256 for ${shownUrl}${hashes}`, { hint: STALE_PACKAGE_HINT });
}
