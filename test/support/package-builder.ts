import { stringify } from "yaml";
import { sha256, tarballOf } from "./tarball.js";

export const WRONG_SHA256 = "0123456789abcdef".repeat(4);

export const script = (output) => `#!/bin/sh\necho ${output}\n`;

/** Describes a package. By default each release holds `bin/NAME`, which prints its version, and is installed whole. */
export function pkg(name, fields = {}) {
  return new PackageBuilder(name, fields);
}

class PackageBuilder {
  releases = new Map();
  extraFiles = {};
  installs = { "0.0.0-0": { any: { files: { ".": "" } } } };

  constructor(name, fields) {
    this.name = name;
    this.fields = fields;
  }

  /** Options: `entries` (see `tarOf`) or a ready `body`; `fileName`, `url`, `sha256`, `addedAt`, `platforms`. */
  release(version, options = {}) {
    this.releases.set(version, options);
    return this;
  }

  /** The install rule for every release, as written in a package file. */
  rule(rule) {
    this.installs = { "0.0.0-0": { any: rule } };
    return this;
  }

  extraFile(path, content, mode = 0o644) {
    this.extraFiles[path] = { content, mode };
    return this;
  }

  /** Puts the assets on the server, and gives the package file's text. */
  toYaml(server) {
    const releases = [...this.releases].map(([version, options]) => {
      const body = options.body ?? tarballOf(options.entries ?? { [`bin/${this.name}`]: script(version) });
      const url =
        options.url ?? server.serve(`/${options.fileName ?? `${this.name}-${version}.tar.gz`}`, body);
      const assets = (options.platforms ?? ["any"]).map((platform) => [
        platform,
        { url, sha256: options.sha256 ?? sha256(body) },
      ]);
      return [version, { added_at: options.addedAt ?? null, assets: Object.fromEntries(assets) }];
    });
    return stringify({
      name: this.name,
      description: `The ${this.name} tool`,
      homepage: `https://${this.name}.example.com`,
      releases: Object.fromEntries(releases),
      installs: this.installs,
      ...this.fields,
    });
  }
}
