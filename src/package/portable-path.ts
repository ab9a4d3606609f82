import { ClydeError } from "../system/error.js";
import type { Platform } from "./platform.js";

const WINDOWS_FORBIDS = /[<>:"\\|?*\p{Cc}]|[. ]($|\/)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)($|[./])/iu;

/** Refuses a destination that the platform would take for a device, a stream or another name. */
export function checkPortable(path: string, { os }: Platform): void {
  if (os === "windows" && WINDOWS_FORBIDS.test(path)) {
    throw new ClydeError("unsafe-path", `Windows does not allow the name "${path}"`, {
      hint: "map that file to another name in the package file, or leave it out",
    });
  }
}
