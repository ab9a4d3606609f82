import { startForge } from "./forge.js";
import { emptyHome } from "./home.js";
import { script } from "./package-builder.js";
import { tarballOf } from "./tarball.js";

/** A new user of x86_64 Linux, whatever runs the test, and a forge as `home.forge`. */
export async function homeWithForge(kind = "github", options = {}) {
  const home = await emptyHome();
  home.forge = await startForge(kind, { server: home.server, ...options });
  Object.assign(home.env, home.forge.env, { CLYDE_PLATFORM: "x86_64-linux" });
  return home;
}

/** The assets of a usual release of `tool`, whose command prints its version and platform. */
export function toolAssets(
  version,
  { name = "tool", platforms = ["linux_amd64", "linux_arm64", "darwin_arm64"] } = {},
) {
  const archive = (platform) =>
    tarballOf({ [`${name}/${name}`]: script(`${version} ${platform}`), [`${name}/README.md`]: "" });
  return Object.fromEntries(
    platforms.map((platform) => [`${name}_${version}_${platform}.tar.gz`, archive(platform)]),
  );
}
