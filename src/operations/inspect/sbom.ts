import type { Context } from "../../context/context.js";
import type { Signer } from "../../package/provenance.js";
import type { Resolution } from "../../package/resolution.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { readRecord } from "../../prefix/record.js";
import { VERSION } from "../../system/program.js";
import { sha256Of } from "../../system/sha256.js";

/** A CycloneDX 1.6 document. It has no time, and its serial number is a digest, so the same packages give the same bytes. */
export function sbom(context: Context): object {
  const packages = [...readSettledDatabase(context).packages.values()];
  return sbomOf(
    packages.map((installed) => ({
      ...readRecord(context.home, installed).resolution,
      depends: installed.depends,
    })),
  );
}

export function sbomOf(resolutions: readonly Resolution[]): object {
  const content = {
    version: 1,
    metadata: { tools: { components: [{ type: "application", name: "clyde", version: VERSION }] } },
    components: resolutions.map(componentOf),
    dependencies: resolutions.map(({ name, depends }) => ({
      ref: name,
      dependsOn: Object.keys(depends).sort(),
    })),
  };
  return { bomFormat: "CycloneDX", specVersion: "1.6", serialNumber: serialNumberOf(content), ...content };
}

/** Shaped as a name-based UUID, since some readers accept only the versions 1 to 5. */
function serialNumberOf(content: object): string {
  return sha256Of(JSON.stringify(content)).replace(
    /^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/,
    "urn:uuid:$1-$2-5$3-8$4-$5",
  );
}

function componentOf({ name, version, asset, license, signers }: Resolution): object {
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
    ...(signers && { properties: signers.flatMap(propertiesOf) }),
  };
}

/** A name may repeat, and each signer starts with its kind. */
function propertiesOf({ kind, identity, issuer, repository }: Signer): object[] {
  return Object.entries({ kind, identity, issuer, repository }).flatMap(([field, value]) =>
    value ? { name: `clyde:signer:${field}`, value } : [],
  );
}

function encodedUrl(text: string): string {
  return URL.canParse(text) ? new URL(text).href : encodeURI(text);
}
