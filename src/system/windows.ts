/** The system that we run on. `host.platform` is the one that we install for, which a user can override. */
export const IS_WINDOWS = process.platform === "win32";
