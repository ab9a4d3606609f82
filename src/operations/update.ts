import type { Context } from "../context/context.js";
import { withHomeLock } from "../prefix/home-lock.js";
import { runGit } from "../store/git.js";
import { readStoreList, storeFolder } from "../store/store-list.js";
import { ClydeError } from "../system/error.js";

export async function update(context: Context): Promise<void> {
  if (readStoreList(context).length === 0)
    throw new ClydeError("no-home", "there is no store to update", { hint: "run `clyde setup`" });
  await withHomeLock(context, async () => {
    for (const entry of readStoreList(context).filter(({ kind }) => kind === "git")) {
      await runGit(context, storeFolder(context, entry), [
        "fetch",
        "--depth=1",
        "--",
        "origin",
        entry.ref ?? "HEAD",
      ]);
      await runGit(context, storeFolder(context, entry), ["reset", "--keep", "FETCH_HEAD"]);
    }
  });
}
