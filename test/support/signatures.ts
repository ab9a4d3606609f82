import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { SHARED, scratchFolder, writeFile } from "./scratch.js";
import { sha256 } from "./tarball.js";

export const SIGSTORE = join(SHARED, "sigstore");
export const hasSigstoreSamples = existsSync(SIGSTORE);
export const hasMinisign = spawnSync("minisign", ["-v"]).status === 0;

export const ISSUER = "https://token.actions.githubusercontent.com";
export const BEACON_REPOSITORY = "sigstore-conformance/extremely-dangerous-public-oidc-beacon";
export const BEACON = `https://github.com/${BEACON_REPOSITORY}/.github/workflows/extremely-dangerous-oidc-beacon.yml@refs/heads/main`;
export const ATTESTED = {
  repository: "malancas/attest-demo",
  workflow: "github/artifact-attestations-workflows/.github/workflows/attest.yml",
};
export const TUF_ADDRESS = "https://tuf-repo-cdn.sigstore.dev";

export const sample = (path) => readFileSync(join(SIGSTORE, path));

/** A case of the conformance suite, with the defaults for what it lacks. */
export function sigstoreCase(name) {
  const pathOf = (file, fallback) =>
    [join(SIGSTORE, "bundles", name, file), join(SIGSTORE, fallback)].find((path) => existsSync(path));
  return {
    bundle: sample(`bundles/${name}/bundle.sigstore.json`),
    artifact: readFileSync(pathOf("artifact", "a.txt")),
    root: pathOf("trusted_root.json", "trusted_root.json"),
  };
}

/** Sends any refresh of the trusted root to `/tuf` on the home's own server. */
export function withLoopbackTuf(home) {
  home.configure({ mirrors: { [TUF_ADDRESS]: `${home.server.url}/tuf` } });
  return home;
}

/** A package file for one file, which is installed as it is. */
export function packageFor(url, body, provenance, { name = "tool", version = "1.0.0" } = {}) {
  return stringify({
    name,
    provenance,
    releases: { [version]: { any: { url, sha256: sha256(body) } } },
    installs: { "0.0.0": { any: { files: { ".": `share/${name}/` } } } },
  });
}

/** A key pair of the real minisign. */
export function minisigner() {
  const folder = scratchFolder();
  const run = (...args) => execFileSync("minisign", args, { cwd: folder, stdio: "pipe" });
  run("-G", "-W", "-p", "public", "-s", "secret");
  const publicFile = readFileSync(join(folder, "public"), "utf8");
  const key = publicFile.split("\n")[1];
  return {
    key,
    publicFile,
    rule: { kind: "minisign", signature: "${url}.minisig", key },
    sign(body, ...flags) {
      writeFile(join(folder, "file"), body);
      run("-S", "-s", "secret", "-m", "file", ...flags);
      return readFileSync(join(folder, "file.minisig"), "utf8");
    },
  };
}

/** Makes GitHub's API, at `apiUrl` on the server, give these attestations for a file. */
export function attest(home, repository, body, attestations) {
  const { pathname } = new URL(home.env.CLYDE_GITHUB_API_URL);
  home.server.serve(
    `${pathname}/repos/${repository}/attestations/sha256:${sha256(body)}`,
    JSON.stringify({ attestations }),
  );
}

export const requestsFor = (home, pattern) =>
  home.server.requests.map(({ path }) => path).filter((path) => pattern.test(path));
