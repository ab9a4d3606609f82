import type { Context } from "../../context/context.js";
import { readDatabase } from "../../prefix/database.js";
import { openStores } from "../../sources/store/store-list.js";
import { ClydeError } from "../../system/error.js";

/** Names for completing `word`, unfiltered, since each shell matches in its own way. No package file is parsed. */
export async function namesToOffer(context: Context, kind: string, word: string): Promise<string[]> {
  if (kind === "installed") return [...readDatabase(context.home).packages.keys()];
  if (kind === "stores") return openStores(context).map(({ name }) => name);
  if (kind !== "packages") {
    throw new ClydeError("usage", `there are no names of the kind "${kind}"`, {
      hint: "the kinds are packages, installed and stores",
    });
  }
  const names = openStores(context).map(async (store) => {
    if (!word.includes("/")) return store.names();
    if (!word.startsWith(`${store.name}/`)) return [];
    return (await (store.fullNames?.() ?? store.names())).map((name) => `${store.name}/${name}`);
  });
  return [...new Set((await Promise.all(names)).flat())].sort();
}
