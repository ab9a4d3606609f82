import { join } from "node:path";
import { stringify } from "yaml";
import { homeWithForge } from "./forge-home.js";
import { GitStore } from "./git-store.js";
import { writeFile } from "./scratch.js";

const HOSTS = [
  "nodejs.org",
  "golang.org",
  "dl.google.com",
  "dl.k8s.io",
  "releases.hashicorp.com",
  "example.com",
];

/** An entry for the assets of `toolAssets`. */
export function toolEntry(fullName, fields = {}) {
  const [owner, name] = fullName.split("/");
  return {
    ...{ type: "github_release", repo_owner: owner, repo_name: name, description: `The ${name} tool` },
    asset: `${name}_{{trimV .Version}}_{{.OS}}_{{.Arch}}.tar.gz`,
    files: [{ name, src: `${name}/${name}` }],
    ...fields,
  };
}

/**
 * A user with a loopback GitHub as `home.forge`, and a git repository of these entries, or this text, as
 * `home.registry`. Other hosts are at /HOST on `home.server`. Unless `added` is false, the home has it as `aqua`.
 */
export async function homeWithRegistry(entries, { added = true, ...options } = {}) {
  const home = await homeWithForge("github", options);
  const mirrors = HOSTS.map((host) => [`https://${host}/`, `${home.server.url}/${host}/`]);
  home.env.CLYDE_MIRRORS = JSON.stringify({
    "https://": `${home.server.url}/elsewhere/`,
    "https://github.com/": `${home.server.url}/`,
    ...Object.fromEntries(mirrors),
  });
  home.registry = new GitStore(home.server);
  home.publishEntries = (packages) => {
    const text = typeof packages === "string" ? packages : stringify({ packages });
    writeFile(join(home.registry.folder, "registry.yaml"), text);
    home.registry.commit();
  };
  home.apiRequests = () => home.server.requests.filter(({ path }) => path.startsWith("/api/")).length;
  home.publishEntries(entries);
  if (added) await home.ok("store", "add", "aqua", home.registry.folder);
  return home;
}
