import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { rootCertificates } from "node:tls";
import { describe, expect, test } from "vitest";
import { furtherCertificates } from "../../src/fetch/http/authorities.js";
import { startTlsServer } from "../support/daemon.js";
import { emptyHome } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { hasCommand } from "../support/process.js";
import { tarballOf } from "../support/tarball.js";

const DAMAGED = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";

/** tool.yaml names an asset on a server whose authority is in ~/certs, behind a damaged one. */
async function behindOwnAuthority() {
  const home = await emptyHome();
  const secure = await startTlsServer(home.server);
  const body = tarballOf({ "bin/tool": script("1.0.0") });
  home.server.serve("/tool.tgz", body);
  home.write(
    "tool.yaml",
    pkg("tool")
      .release("1.0.0", { url: `${secure.url}/tool.tgz`, body })
      .toYaml(home.server),
  );
  const authority = readFileSync(secure.certificate, "utf8").trim();
  return { home, authority, file: home.write("certs/0123abcd.0", `# Ours\n${DAMAGED}${authority}`) };
}

describe.skipIf(!hasCommand("openssl") || process.platform === "win32")("a private authority", () => {
  test.each([
    ["SSL_CERT_FILE", "~/certs/0123abcd.0"],
    ["CURL_CA_BUNDLE", "certs/0123abcd.0"],
    ["GIT_SSL_CAINFO", "~/certs/0123abcd.0"],
    ["NIX_SSL_CERT_FILE", "~/certs/0123abcd.0"],
    ["SSL_CERT_DIR", ".:certs"],
    ["GIT_SSL_CAPATH", "~/certs"],
  ])("is trusted through %s=%s", async (variable, value) => {
    const { home } = await behindOwnAuthority();

    const { stderr } = await home.ok("install", "tool.yaml", { env: { [variable]: value } });

    expect(stderr).not.toContain("warning");
    expect(await home.run("tool")).toBe("1.0.0");
  });

  test("is not trusted through a variable that leads nowhere, which is named once", async () => {
    const { home } = await behindOwnAuthority();

    const stderr = await home.fails("install", "tool.yaml", { env: { SSL_CERT_FILE: "gone.pem" } });

    expect(stderr.match(/^warning: SSL_CERT_FILE is ignored/gm)).toHaveLength(1);
    expect(stderr).toContain("self-signed certificate");
  });

  test("in the system's bundle or folder joins Node's, and none comes twice", async () => {
    const { home, authority, file } = await behindOwnAuthority();
    const absent = join(home.userHome, "absent");
    const without = furtherCertificates("", [absent]);

    for (const store of [file, dirname(file)]) {
      const named = [...rootCertificates, authority.replaceAll("\n", "\r\n")].join("\n");
      expect(furtherCertificates(named, [absent, store])).toEqual([...without, DAMAGED.trim(), authority]);
    }
  });
});
