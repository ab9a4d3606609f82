import { SHA256_PATTERN } from "../../package/definition/definition.js";
import { isAssetUrl } from "../asset-url.js";
import { hasInstallRule } from "../platform-keys.js";
import { platformPath, type Subject } from "./finding.js";

export function lintReleases(subject: Subject): void {
  const { definition, report } = subject;
  for (const { version, assets } of definition.releases) {
    const uncovered: string[] = [];
    for (const [key, { url, sha256 }] of Object.entries(assets)) {
      const path = platformPath(subject, "releases", version, key);
      if (!SHA256_PATTERN.test(sha256))
        report(
          "checksum",
          [...path, "sha256"],
          `the sha256 of ${version} for ${key} is not 64 hexadecimal digits`,
        );
      if (!isAssetUrl(url))
        report("url", [...path, "url"], `"${url}" is not an http, https, file or npm:PACKAGE@VERSION URL`);
      if (!hasInstallRule(definition, version, key)) uncovered.push(key);
    }
    if (uncovered.length > 0)
      report(
        "no-install-rule",
        ["releases", version],
        `no install rule covers ${version} for ${uncovered.join(", ")}`,
      );
  }
}
