import { generateKeyPairSync, sign } from "node:crypto";
import {
  Key,
  Metadata,
  MetaFile,
  Root,
  Signature,
  Snapshot,
  TargetFile,
  Targets,
  Timestamp,
} from "@tufjs/models";
import { sha256 } from "./tarball.js";

/** A TUF repository with keys of its own, at `/tuf` on the server, that offers this trusted root. Gives its root.json. */
export function serveTuf(server, trustedRoot, { expires = "2999-01-01T00:00:00Z" } = {}) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "prime256v1" });
  const keyVal = { public: publicKey.export({ type: "spki", format: "pem" }) };
  const key = new Key({ keyID: "only", keyType: "ecdsa", scheme: "ecdsa-sha2-nistp256", keyVal });
  const signed = (content) => {
    const metadata = new Metadata(content);
    metadata.sign(
      (data) => new Signature({ keyID: "only", sig: sign("sha256", data, privateKey).toString("hex") }),
    );
    return JSON.stringify(metadata.toJSON());
  };
  const common = { version: 1, specVersion: "1.0.0", expires };
  // Newer than the built-in root, as one is that an earlier refresh saved.
  const root = new Root({
    ...common,
    version: 1000,
    expires: "2999-01-01T00:00:00Z",
    consistentSnapshot: true,
  });
  for (const role of ["root", "timestamp", "snapshot", "targets"]) root.addKey(key, role);
  const targets = new Targets(common);
  const hashes = { sha256: sha256(trustedRoot) };
  targets.addTarget(new TargetFile({ path: "trusted_root.json", length: trustedRoot.length, hashes }));
  const first = new MetaFile({ version: 1 });
  server.serve("/tuf/timestamp.json", signed(new Timestamp({ ...common, snapshotMeta: first })));
  server.serve("/tuf/1.snapshot.json", signed(new Snapshot({ ...common, meta: { "targets.json": first } })));
  server.serve("/tuf/1.targets.json", signed(targets));
  server.serve(`/tuf/targets/${hashes.sha256}.trusted_root.json`, trustedRoot);
  return signed(root);
}
