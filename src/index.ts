// The public library. Whatever is exported here is promised to keep working.
export type { ClydeEvent } from "./context/events.js";
export { openHome } from "./library/open-home.js";
export type * from "./library/types.js";
export { ClydeError, type ErrorCode } from "./system/error.js";
