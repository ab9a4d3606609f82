import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import type { Context } from "../../context/context.js";
import { withoutRepeats } from "../../context/without-repeats.js";
import { provenanceRuleOf, provenanceSchema } from "../../package/definition/provenance-schema.js";
import { normalisePlatformKey } from "../../package/platform/platform.js";
import { describeSigner, ruleForAsset, type Signer } from "../../package/provenance.js";
import { findSigners } from "../../resolve/find-signers.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import type { Download } from "../download-assets.js";
import type { PackageEditor } from "../edit/package-editor.js";
import { entriesOf, valueAt } from "../lint/finding.js";
import { proposeRules } from "./propose-rules.js";
import { type Publication, type RuleText, withVersionVariable } from "./publication.js";

/**
 * Gives the newest release, just written, its provenance. It must meet the rules of the release before it. Where
 * there were none, it gets those of the signatures that it has.
 */
export async function writeProvenance(
  outer: Context,
  editor: PackageEditor,
  downloads: Readonly<Record<string, Download>>,
  publication: Publication,
): Promise<void> {
  const context = withoutRepeats(outer);
  const { name, releases } = editor.definition;
  const [version = "", previous] = releases.map((release) => release.version).reverse();
  const data = editor.yaml.data();
  const byPlatform = new Map<string, RuleText[]>();
  for (const [key, asset] of Object.entries(downloads)) {
    const signersBy = async (rules: readonly RuleText[]): Promise<Signer[]> => {
      const provenance = v.parse(provenanceSchema, rules).map((written) => {
        const rule = provenanceRuleOf(written);
        if (typeof rule === "string")
          throw new ClydeError("invalid-file", rule, { hint: "correct the rule" });
        return ruleForAsset(rule, asset.url, version);
      });
      return (await findSigners(context, { name, version, asset, provenance }, { file: asset.file })).signers;
    };
    const inherited = inheritedRules(data, previous, key);
    if (inherited.length > 0) await signersBy(inherited).catch(refuseRelease);
    const proposed = inherited.length > 0 ? [] : await proposeRules(context, asset, version, publication);
    byPlatform.set(key, [
      ...inherited,
      ...(await thoseThatHold(context, `${name} ${version}`, proposed, signersBy)),
    ]);
  }

  const general = valueAt(data, ["provenance"]) ?? [];
  const [common = [], ...others] = byPlatform.values();
  if (!others.every((rules) => isDeepStrictEqual(rules, common))) {
    for (const [key, rules] of byPlatform)
      if (!isDeepStrictEqual(rules, general))
        editor.set(["releases", version, "assets", key, "provenance"], rules);
  } else if (!isDeepStrictEqual(common, general)) {
    // At the top, the rules would also bind the older releases.
    editor.set(previous ? ["releases", version, "provenance"] : ["provenance"], common);
  }
}

function inheritedRules(data: unknown, previous: string | undefined, platform: string): RuleText[] {
  const release = valueAt(data, ["releases", previous ?? ""]);
  const [, asset] =
    entriesOf(valueAt(release, ["assets"]) ?? release).findLast(
      ([key]) => normalisePlatformKey(key) === platform,
    ) ?? [];
  const own = (valueAt(asset, ["provenance"]) ?? valueAt(release, ["provenance"]) ?? []) as RuleText[];
  if (!previous || own.length === 0) return (valueAt(data, ["provenance"]) ?? []) as RuleText[];
  return own.map((rule) =>
    Object.fromEntries(Object.entries(rule).map(([key, text]) => [key, withVersionVariable(text, previous)])),
  );
}

async function thoseThatHold(
  context: Context,
  title: string,
  rules: readonly RuleText[],
  signersBy: (rules: readonly RuleText[]) => Promise<Signer[]>,
): Promise<RuleText[]> {
  const holding: RuleText[] = [];
  for (const rule of rules) {
    try {
      const [signer] = await signersBy([rule]);
      if (!signer) continue;
      holding.push(rule);
      context.report({ type: "notice", message: `${title} is signed by ${describeSigner(signer)}` });
    } catch (error) {
      context.signal?.throwIfAborted();
      context.report({
        type: "warning",
        message: `left out a signature of ${title}: ${toClydeError(error).message}`,
      });
    }
  }
  return holding;
}

function refuseRelease(cause: unknown): never {
  const error = toClydeError(cause);
  if (error.code !== "provenance") throw error;
  throw new ClydeError(error.code, error.message, {
    hint: "ask the project why; if you trust the change, add the release with `clydetools add-assets` and give it its own `provenance`",
    cause,
  });
}
