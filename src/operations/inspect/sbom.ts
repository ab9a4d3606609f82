import type { Context } from "../../context/context.js";
import type { Resolution } from "../../package/resolution.js";
import { readSettledDatabase } from "../../prefix/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { VERSION } from "../../system/program.js";

/** A CycloneDX 1.6 document. It has no time or serial number, so the same packages give the same bytes. */
export function sbom(context: Context): object {
  const packages = [...readSettledDatabase(context).packages.values()];
  return {
    bomFormat: "CycloneDX",
    specVersion: "1.6",
    version: 1,
    metadata: { tools: { components: [{ type: "application", name: "clyde", version: VERSION }] } },
    components: packages.map((installed) => componentOf(readRecord(context.home, installed).resolution)),
    dependencies: packages.map(({ name, depends }) => ({
      ref: name,
      dependsOn: Object.keys(depends).sort(),
    })),
  };
}

function componentOf({ name, version, asset, license }: Resolution): object {
  const hashes = asset && [{ alg: "SHA-256", content: asset.sha256 }];
  const npmPackage = asset?.url.match(/^npm:(.+)$/)?.[1]?.replace(/^@/, "%40");
  return {
    type: "application",
    "bom-ref": name,
    name,
    version,
    purl: npmPackage
      ? `pkg:npm/${npmPackage}`
      : `pkg:generic/${encodeURIComponent(name)}@${encodeURIComponent(version)}`,
    ...(asset && {
      hashes,
      externalReferences: [{ type: "distribution", url: encodedUrl(asset.url), hashes }],
    }),
    ...(license && { licenses: [{ expression: license }] }),
  };
}

function encodedUrl(text: string): string {
  return URL.canParse(text) ? new URL(text).href : encodeURI(text);
}
