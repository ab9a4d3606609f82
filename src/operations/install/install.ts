import type { Context } from "../../context/context.js";
import { describeLocator, type PackageRequest } from "../../package/request.js";
import { ANY_VERSION } from "../../package/version/requirement.js";
import { changePrefix, type Outcome } from "../../pipeline/change-prefix.js";
import { type Demand, Draft, type DraftOptions } from "../../resolve/draft.js";
import { findRequested } from "../../resolve/find-requested.js";
import { Catalog } from "../../sources/catalog.js";
import { ClydeError } from "../../system/error.js";
import { refuseNamesake, withAssetChoice } from "./forge-request.js";

export interface InstallRequest extends DraftOptions {
  dryRun?: boolean | undefined;
  takeOver?: boolean | undefined;
  /** Chooses among the assets of the one requested package, which is from a forge. */
  asset?: string | undefined;
}

export interface InstallOutcome extends Outcome {
  /** Asked for, and installed already. */
  unchanged: { name: string; version: string; requirement: string }[];
}

export async function install(
  context: Context,
  requests: readonly PackageRequest[],
  options: InstallRequest = {},
): Promise<InstallOutcome> {
  if (options.asset !== undefined && requests.length > 1) {
    throw new ClydeError("usage", "--asset applies to one package", {
      hint: "install that package by itself",
    });
  }
  let present: InstallOutcome["unchanged"] = [];
  const outcome = await changePrefix(
    context,
    { command: "install", createsHome: true, ...options },
    async (database) => {
      const catalog = new Catalog(context, { installed: database.packages, dryRun: options.dryRun });
      const draft = new Draft(context, database, catalog, options);
      const demands = new Map<string, Demand>();
      for (const request of requests) {
        await draft.attempt(describeLocator(request.locator), async () => {
          const found = await findRequested(
            catalog,
            database,
            withAssetChoice(request, database, options.asset),
          );
          const { name } = found.definition;
          const { origin, intent: recorded } = database.packages.get(name) ?? {};
          refuseNamesake(found, demands.get(name)?.found.origin ?? (options.reinstall ? undefined : origin));
          const earlier = demands.get(name)?.intent.requirement;
          // A bare name keeps the recorded requirement, so rerunning a script never undoes a pin.
          const requirement = request.requirement ?? earlier ?? recorded?.requirement ?? ANY_VERSION;
          if (earlier && earlier !== ANY_VERSION && earlier !== requirement) {
            throw new ClydeError("usage", `${name} is asked for twice, as ${earlier} and ${requirement}`, {
              hint: "give it once",
            });
          }
          demands.set(name, {
            found,
            intent: { requirement, manual: true, manifests: recorded?.manifests ?? [] },
          });
        });
      }
      await draft.demand([...demands.values()]);
      present = [...database.packages.values()]
        .filter(({ name }) => demands.has(name))
        .map(({ name, version, intent }) => ({ name, version, requirement: intent.requirement }));
      return draft.toPlan();
    },
  );
  const touched = new Set([...outcome.changes, ...outcome.failures].map(({ name }) => name));
  return { ...outcome, unchanged: present.filter(({ name }) => !touched.has(name)) };
}
