import type { Context } from "../../context/context.js";
import { askRustClyde } from "../../prefix/adoption/rust-clyde.js";
import { isRustHome, readDatabase } from "../../prefix/database.js";
import { ensureHome, furnishHome } from "../../prefix/home/create-home.js";
import { withHomeMutex } from "../../prefix/home/home-mutex.js";
import { addDefaultStores, ensureStore, settleStore } from "../../sources/store/add-store.js";
import { requireTrustedStores } from "../../sources/store/signers.js";
import { isPresent, MAIN_STORE, readStoreList, requireStore } from "../../sources/store/store-list.js";
import { isSameStoreUrl } from "../../sources/store/store-url.js";
import { publicUrl } from "../../system/public-url.js";
import { type Adoption, adopt } from "./adopt.js";

export interface SetupOptions {
  /** The main store. Without it, a home keeps the one that it has. */
  url?: string | undefined;
  /** Leave the stores alone. */
  updateScripts?: boolean | undefined;
}

export interface SetupResult {
  createdHome: boolean;
  /** The main store; absent with `updateScripts`. */
  store: { url: string; added: boolean } | undefined;
  /** The other default stores that were added. */
  otherStores: { name: string; url: string }[];
  /** Present when the home was the Rust Clyde's. */
  adopted: Adoption | undefined;
}

/** Makes whatever the home lacks. */
export function setup(outer: Context, options: SetupOptions): Promise<SetupResult> {
  return withHomeMutex(outer, async (context) => {
    // First, so that a home that cannot be read stays as it is.
    const rustPackages = isRustHome(context.home) ? await askRustClyde(context) : undefined;
    if (!rustPackages) readDatabase(context.home);

    const store = options.updateScripts ? undefined : await ensureMainStore(context, options.url);
    const wantsDefaults =
      !options.updateScripts && options.url === undefined && isDefault(context, store?.url);
    const otherStores = wantsDefaults ? await addDefaultStores(context) : [];
    if (rustPackages)
      return { createdHome: false, store, otherStores, adopted: await adopt(context, rustPackages) };
    const createdHome = ensureHome(context);
    if (!createdHome) furnishHome(context);
    return { createdHome, store, otherStores, adopted: undefined };
  });
}

/** A home that was given a main store of its own gets no others, however often it is set up again. */
function isDefault({ settings }: Context, url: string | undefined): boolean {
  return (
    url === undefined || isSameStoreUrl(url, publicUrl(settings.default_stores[MAIN_STORE] ?? "", "drop"))
  );
}

async function ensureMainStore(context: Context, url: string | undefined): Promise<SetupResult["store"]> {
  const name = MAIN_STORE;
  const known = readStoreList(context).find((entry) => entry.name === name);
  const wanted = url ?? (known?.url || context.settings.default_stores[name]);
  let added = false;
  if (url === undefined && known && isPresent(context, known)) await settleStore(context, known);
  else if (wanted === undefined) return undefined;
  else added = await ensureStore(context, { name, url: wanted, ref: known?.ref });
  await requireTrustedStores(context);
  return { url: requireStore(readStoreList(context), name).url, added };
}
