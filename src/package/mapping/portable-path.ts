import { ClydeError } from "../../system/error.js";
import type { Platform } from "../platform/platform.js";

const WINDOWS_RULES: readonly [forbidden: RegExp, reason: string][] = [
  [/[<>:"\\|?*\p{Cc}]/u, 'a name cannot hold < > : " \\ | ? * or a control character'],
  [/[. ]($|\/)/, "a name cannot end in a dot or a space"],
  [/(^|\/)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *($|[./])/i, "it is reserved for a device"],
];

/** Refuses a destination that the platform would take for a device, a stream or another name. */
export function checkPortable(path: string, { os }: Platform): void {
  const broken = os === "windows" && WINDOWS_RULES.find(([forbidden]) => forbidden.test(path));
  if (broken) {
    throw new ClydeError("unsafe-path", `Windows does not allow the name "${path}": ${broken[1]}`, {
      hint: "map that file to another name in the package file, or leave it out",
    });
  }
}
