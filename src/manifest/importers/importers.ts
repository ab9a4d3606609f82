import { aquaImporter } from "./aqua.js";
import type { Importer } from "./importer.js";
import { miseImporter } from "./mise.js";
import { toolVersionsImporter, versionFileImporter } from "./version-files.js";

/** Where two files name one tool, the earlier importer has its way. */
export const IMPORTERS: readonly Importer[] = [
  miseImporter,
  toolVersionsImporter,
  aquaImporter,
  versionFileImporter,
];
