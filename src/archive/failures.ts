import { ClydeError } from "../system/error.js";

// An asset is read only after its checksum matched, so downloading it again would not help.
const REPORT = "the published file is at fault; try another version, and tell the package's maintainer";

export function truncated(format: string): ClydeError {
  return new ClydeError("archive", `the archive is truncated: its ${format} data ends too early`, {
    hint: REPORT,
  });
}

export function damaged(reason: string, cause?: unknown): ClydeError {
  return new ClydeError("archive", `the archive is damaged: ${reason}`, { hint: REPORT, cause });
}

export function corrupt(format: string, cause?: unknown): ClydeError {
  return damaged(`its ${format} data is corrupt`, cause);
}

/** `subject` is a clause, such as "the asset is a 7z archive". */
export function cannotUnpack(subject: string): ClydeError {
  return new ClydeError("archive", `${subject}, which clyde cannot unpack`, {
    hint: "point the package at another asset: an ordinary tar or zip archive, a .deb, or the bare executable",
  });
}
