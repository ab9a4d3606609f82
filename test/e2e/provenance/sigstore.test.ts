import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compress } from "snappyjs";
import { describe, expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import {
  ATTESTED,
  attest,
  BEACON,
  hasSigstoreSamples,
  ISSUER,
  packageFor,
  requestsFor,
  sample,
  sigstoreCase,
  withLoopbackTuf,
} from "../../support/signatures.js";
import { sha256 } from "../../support/tarball.js";
import { serveTuf } from "../../support/tuf.js";

const RULE = { kind: "sigstore", bundle: "${url}.sigstore.json", identity: BEACON, issuer: ISSUER };

async function homeWithCase(name) {
  const home = withLoopbackTuf(await homeWith());
  const { bundle, artifact, root } = sigstoreCase(name);
  const url = home.server.serve("/a.txt", artifact);
  home.server.serve("/a.txt.sigstore.json", bundle);
  const fileWith = (fields = {}) =>
    home.write("tool.yaml", packageFor(url, artifact, [{ ...RULE, ...fields }]));
  return Object.assign(home, { fileWith, trustedRoot: root });
}

/** As if an earlier refresh had ended at this TUF root, with the public trusted root. */
function trustTuf(home, root) {
  const trustedRoot = sample("trusted_root.json").toString();
  writeFileSync(
    join(home.root, "sigstore.json"),
    JSON.stringify({ format: 1, metadata: { root }, trustedRoot }),
  );
}

describe.skipIf(!hasSigstoreSamples)("with ../shared/sigstore", () => {
  test("the built-in root verifies a bundle, and neither that nor a refusal refreshes it", async () => {
    const home = await homeWithCase("happy-path-v0.3");

    const refusal = await home.fails("install", home.fileWith({ identity: "me@example.com" }));
    await home.ok("install", home.fileWith());

    expect(refusal).toMatch(
      /expected a Sigstore signature by me@example.com .*\n +found +a signature by https/,
    );
    expect((await home.ok("show", "tool")).stdout).toContain(`Signed by: ${BEACON} (issuer ${ISSUER})`);
    expect((await home.json("sbom")).components[0].properties).toContainEqual({
      name: "clyde:signer:identity",
      value: BEACON,
    });
    expect(requestsFor(home, /tuf/)).toEqual([]);
  });

  test("sigstore_trusted_root takes the place of the built-in root and of any refresh", async () => {
    const home = await homeWithCase("rekor2-happy-path");
    const install = (root) => ["install", home.fileWith(), "--set", `sigstore_trusted_root=${root}`];

    expect(await home.fails(...install(sigstoreCase("happy-path-v0.3").root))).toContain(
      "trusted root does not",
    );
    expect(await home.fails(...install(home.write("root.json", "{}")))).toContain("no certificate authority");
    await home.ok(...install(home.trustedRoot));
    expect(requestsFor(home, /tuf/)).toEqual([]);
  });

  test("a root that does not suffice is refreshed once, through the mirror", async () => {
    const home = await homeWithCase("rekor2-happy-path");
    trustTuf(home, serveTuf(home.server, readFileSync(home.trustedRoot)));

    await home.ok("install", home.fileWith());
    const asked = requestsFor(home, /tuf/);
    await home.ok("install", "--reinstall", home.fileWith());

    expect(asked).toContain("/tuf/timestamp.json");
    expect(requestsFor(home, /tuf/)).toEqual(asked);
  });

  test("a mirror cannot offer a root of its own, an altered one or an expired one", async () => {
    const home = await homeWithCase("rekor2-happy-path");
    const trustedRoot = readFileSync(home.trustedRoot);
    const refusal = () => home.fails("install", home.fileWith());

    const root = serveTuf(home.server, trustedRoot);
    expect(await refusal()).toContain("could not be refreshed");
    trustTuf(home, root);
    home.server.serve(
      `/tuf/targets/${sha256(trustedRoot)}.trusted_root.json`,
      trustedRoot.toString().replace("http", "HTTP"),
    );
    expect(await refusal()).toMatch(/could not be refreshed: .*hash/i);
    trustTuf(home, serveTuf(home.server, trustedRoot, { expires: "2001-01-01T00:00:00Z" }));
    expect(await refusal()).toMatch(/could not be refreshed: .*expired/);
  });

  test("an attestation is asked of the forge, and enters a lock by its digest alone", async () => {
    const home = withLoopbackTuf(await homeWith());
    const [zip, bundle] = [sample("github/artifact.zip"), sample("github/attestation.sigstore.json")];
    const rule = {
      kind: "github-attestation",
      repository: ATTESTED.repository,
      signer_workflow: ATTESTED.workflow,
    };
    const file = home.write("tool.yaml", packageFor(home.server.serve("/a.zip", zip), zip, [rule]));
    home.write("clyde.config.yaml", "packages:\n  ./tool.yaml: '*'\n");
    const other = { bundle: JSON.parse(sigstoreCase("happy-path-intoto-in-dsse-v3").bundle) };

    expect(await home.fails("lock")).toContain(`no attestation for sha256 ${sha256(zip)}`);
    attest(home, ATTESTED.repository, zip, [other]);
    expect(await home.fails("lock")).toContain(BEACON);
    attest(home, ATTESTED.repository, zip, [other, { bundle: JSON.parse(bundle) }]);
    await home.ok("lock");
    expect(requestsFor(home, /a\.zip/)).toEqual([]);
    expect(readFileSync(join(home.userHome, "clyde.lock"), "utf8")).toContain(ATTESTED.workflow);

    attest(home, ATTESTED.repository, zip, [
      { bundle: null, bundle_url: home.server.serve("/stored", compress(bundle)) },
    ]);
    await home.ok("install", file);
    expect((await home.json("show", "tool")).signers).toMatchObject([{ kind: "github-attestation" }]);
  });
});
