import type { AssetOffer } from "../choose-assets.js";
import type { PackageHeading } from "../edit/blank-package.js";
import type { Publication } from "../signatures/publication.js";

export interface NewOptions {
  name?: string | undefined;
  /** The version, where the URLs do not show it. */
  release?: string | undefined;
  /** The platform key of a single URL, or of those assets of a forge that name none. */
  archOs?: string | undefined;
  /** A regular expression that a forge's assets must match. It is kept for `fetch`. */
  include?: string | undefined;
  /** The file to write. */
  output?: string | undefined;
}

/** What the source of a new package tells. */
export interface Upstream {
  heading: PackageHeading;
  version: string;
  publishedAt?: string | null | undefined;
  offers: Record<string, AssetOffer>;
  publication: Publication;
  /** The `fetcher` section as YAML; empty where `Auto` will do. */
  fetcher: string;
}
