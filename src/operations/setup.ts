import type { Context } from "../context/context.js";
import { ensureHome, furnishHome } from "../prefix/create-home.js";
import { readDatabase } from "../prefix/database.js";
import { withHomeLock } from "../prefix/home-lock.js";
import { ensureStore } from "../store/add-store.js";
import { DEFAULT_STORE_URL, MAIN_STORE } from "../store/store-list.js";

export interface SetupOptions {
  url?: string | undefined;
  /** Only rewrite the scripts. */
  updateScripts?: boolean | undefined;
}

/** Makes whatever the home lacks. */
export function setup(outer: Context, options: SetupOptions): Promise<void> {
  return withHomeLock(outer, async (context) => {
    readDatabase(context.home);
    if (!options.updateScripts)
      await ensureStore(context, { name: MAIN_STORE, url: options.url ?? DEFAULT_STORE_URL });
    if (!ensureHome(context)) furnishHome(context);
  });
}
