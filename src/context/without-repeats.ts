import type { Context } from "./context.js";
import type { ClydeEvent } from "./events.js";

/** For work on each platform of a release, which mostly has the same to say of all. */
export function withoutRepeats(context: Context): Context {
  const told = new Set<string>();
  const report = (event: ClydeEvent): void => {
    if (event.type === "warning" || event.type === "notice") {
      if (told.has(event.message)) return;
      told.add(event.message);
    }
    context.report(event);
  };
  return { ...context, report };
}
