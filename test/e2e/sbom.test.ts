import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { homeWith } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { PROJECT_ROOT } from "../support/scratch.js";

/** The official schemas, as the CycloneDX project ships them in its library. */
function cycloneDxValidator() {
  const folder = join(PROJECT_ROOT, "node_modules/@cyclonedx/cyclonedx-library/res/schema");
  const read = (name) => JSON.parse(readFileSync(join(folder, `${name}.SNAPSHOT.schema.json`), "utf8"));
  const ajv = addFormats(new Ajv({ strict: false }));
  ajv.addFormat("iri-reference", ajv.formats["uri-reference"]).addFormat("idn-email", ajv.formats.email);
  for (const name of ["spdx", "jsf-0.82"])
    ajv.addSchema(read(name), `http://cyclonedx.org/schema/${name}.SNAPSHOT.schema.json`);
  return ajv.compile(read("bom-1.6"));
}

test("the SBOM is valid CycloneDX, with versions, URLs, hashes and licences", async () => {
  const home = await homeWith(
    pkg("tool", { license: "MIT OR Apache-2.0" }).release("1.0.0"),
    pkg("kit", { depends: { tool: "*" } }),
  );
  await home.ok("install", "kit");
  const [{ url, sha256 }] = await home.json("resolve", "tool");
  const validate = cycloneDxValidator();

  const bom = JSON.parse((await home.ok("sbom")).stdout);

  expect(validate(bom), JSON.stringify(validate.errors)).toBe(true);
  expect(validate({ ...bom, components: [{ name: "no type" }] })).toBe(false);
  expect(bom.components[1]).toMatchObject({
    name: "tool",
    version: "1.0.0",
    hashes: [{ alg: "SHA-256", content: sha256 }],
    externalReferences: [{ type: "distribution", url }],
    licenses: [{ expression: "MIT OR Apache-2.0" }],
  });
  expect(bom.dependencies[0]).toEqual({ ref: "kit", dependsOn: ["tool"] });
});

test("the serial number is a UUID that follows the content", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  const serialNumber = async () => (await home.json("sbom")).serialNumber;
  const empty = await serialNumber();

  await home.ok("install", "tool");
  expect(await serialNumber()).not.toBe(empty);
  await home.ok("uninstall", "tool");
  expect(await serialNumber()).toBe(empty);
  expect(empty).toMatch(/^urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-5[0-9a-f]{3}-8[0-9a-f]{3}-[0-9a-f]{12}$/);
});
