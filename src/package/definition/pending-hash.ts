/**
 * Stands for the sha256 of a forge's asset where no checksum was looked up or published, and nothing is going to be
 * installed. No file has this hash, so a slip cannot install an unverified one.
 */
export const PENDING_SHA256: string = "0".repeat(64);
