import type { Context } from "../../context/context.js";
import { forgeHint } from "../../package/request.js";
import { ClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { didYouMean } from "../../system/suggest.js";
import { defaultStores } from "./default-stores.js";
import type { Store } from "./store.js";
import { MAIN_STORE } from "./store-list.js";
import type { StoreRequest } from "./store-request.js";

/** `asked` is what followed the store's name. The two may really be an owner and a repository. */
export async function unknownStore(
  context: Context,
  name: string,
  asked: string | undefined,
  stores: readonly Store[],
): Promise<ClydeError> {
  const error = (hint: string): ClydeError =>
    new ClydeError("not-found", `there is no store named ${name}`, { hint });
  if (name === MAIN_STORE) return error("run `clyde setup`");
  const known = defaultStores(context).find((request) => request.name === name);
  if (known) return error(`run ${commandToAdd(known)}`);
  const path = `${name}/${asked}`;
  for (const store of asked ? stores : []) {
    if (await store.identify(path, undefined).catch(() => undefined))
      return error(`did you mean ${store.name}/${path}?`);
  }
  const names = stores.map((store) => store.name);
  const onForge = asked && !asked.includes("/") ? `; ${forgeHint(path)}` : "";
  return error(didYouMean(name, names) ?? `the stores are ${names.join(", ")}${onForge}`);
}

export async function unknownPackage(
  context: Context,
  name: string,
  searched: readonly Store[],
  stores: readonly Store[],
): Promise<ClydeError> {
  const lists = searched.map((store) => (name.includes("/") && store.fullNames?.()) || store.names());
  const near = didYouMean(name, (await Promise.all(lists)).flat());
  const usual = near ? undefined : `try \`clyde search ${name}\`, or \`clyde update\``;
  const next =
    setupHint(context, stores) ??
    [usual, searched === stores && lackingStoreHint(context, stores)].filter(Boolean).join("; ");
  const where = searched.length === 1 ? ` in the ${searched[0]?.name} store` : "";
  return new ClydeError("not-found", `there is no package named ${name}${where}`, {
    hint: [near, next].filter(Boolean).join(" If not, "),
  });
}

/** Undefined when the home has every default store. */
export function moreStoresHint(context: Context, stores: readonly Store[]): string | undefined {
  return setupHint(context, stores) ?? lackingStoreHint(context, stores);
}

function setupHint(context: Context, stores: readonly Store[]): string | undefined {
  return firstLacking(context, stores)?.name === MAIN_STORE
    ? "run `clyde setup` to add the main store"
    : undefined;
}

function lackingStoreHint(context: Context, stores: readonly Store[]): string | undefined {
  const lacking = firstLacking(context, stores);
  return lacking && `for more packages, run ${commandToAdd(lacking)}`;
}

function firstLacking(context: Context, stores: readonly Store[]): StoreRequest | undefined {
  return defaultStores(context).find((request) => !stores.some(({ name }) => name === request.name));
}

function commandToAdd({ name, url }: { name: string; url: string }): string {
  return `\`clyde store add ${name} ${publicUrl(url, "drop")}\``;
}
