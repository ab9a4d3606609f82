import { satisfies } from "../../package/version/requirement.js";
import type { Offer } from "./offer.js";

const YEAR_MS = 365 * 86_400_000;

/** Releases whose numbers can be compared: of one product, and counted in one way. Latest first. */
type Series = [Offer, ...Offer[]];

export interface Preferences {
  requirement: string;
  /** The package's name, which may be that of a product. */
  name: string;
  /** No other family will do. */
  family: string | undefined;
  /** The release that is installed or locked. */
  present: Offer | undefined;
}

/** The releases of the one series that is meant. It is the same on every platform, and the cooldown has no say in it. */
export function chosenSeries(offers: readonly Offer[], preferences: Preferences): Offer[] {
  const { requirement, name, family, present } = preferences;
  const inFamily = offers.filter((offer) => offer.family === (family ?? offer.family));
  const usable = inFamily.filter((offer) => offer.hasAssets);
  const suitable = usable.filter(({ version }) => satisfies(version, requirement));
  let contenders = seriesIn([suitable, usable].find((some) => some.length > 0) ?? inFamily);
  const all = contenders;
  const merits: ((series: Series) => boolean)[] = [
    ([latest]) =>
      latest.series === present?.series &&
      all.every(([other]) => other.family !== latest.family || other.time <= latest.time),
    ([latest]) => !all.some(([other]) => supersedes(other, latest)),
    ([latest]) => latest.family === present?.family,
    ([latest]) => latest.family === name,
    ([latest]) => latest.family === "",
    ([latest]) => latest.scheme === "version",
    ([latest]) => latest.isNamedAfterProject,
  ];
  for (const merit of merits) if (contenders.some(merit)) contenders = contenders.filter(merit);
  return offers.filter((offer) => offer.series === contenders[0]?.[0].series);
}

function seriesIn(offers: readonly Offer[]): Series[] {
  const all = new Map<string, Series>();
  for (const offer of offers.toSorted((a, b) => b.time - a.time))
    if (!all.get(offer.series)?.push(offer)) all.set(offer.series, [offer]);
  return [...all.values()];
}

/** Dates and build numbers beside versions are snapshots or relics, unless the project has left its versions behind. */
function supersedes(one: Offer, other: Offer): boolean {
  const isSameProduct = one.family === other.family;
  if (one.time - other.time > YEAR_MS) return isSameProduct || other.scheme !== "version";
  return (
    isSameProduct &&
    one.scheme === "version" &&
    other.scheme !== "version" &&
    other.time - one.time <= YEAR_MS
  );
}
