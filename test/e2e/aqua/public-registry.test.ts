import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { zipOf } from "../../support/archives.js";
import { script } from "../../support/package-builder.js";
import { homeWithRegistry } from "../../support/registry-home.js";
import { SHARED } from "../../support/scratch.js";
import { sha256, tarballOf } from "../../support/tarball.js";

const REGISTRY = join(SHARED, "aqua", "registry.yaml");
/** A folder of the starter tools' x86_64 Linux tarballs, as `npm pack` names them. */
const TARBALLS = process.env.CLYDE_TEST_TARBALLS;

const publicHome = () => homeWithRegistry(readFileSync(REGISTRY, "utf8"));
const sumLine = (name, body) => `${sha256(body)}  ${name}\n`;
const scripts = (folder, names) =>
  Object.fromEntries(names.map((name) => [`${folder}/${name}`, script(name)]));

/** As Temurin lays a release out. */
function publishJdk(home, version, os, folder) {
  const major = Number.parseInt(version, 10);
  const tools = "java javac javadoc javap jar jarsigner jcmd jdb jdeps jlink jps jshell jstack keytool".split(
    " ",
  );
  const top = `jdk-${version}`;
  const body = tarballOf({
    ...scripts(`${top}${folder}/bin`, tools),
    [`${top}${folder}/release`]: version,
    ...(folder && { [`${top}/Contents/Info.plist`]: "" }),
  });
  const name = `OpenJDK${major}U-jdk_x64_${os}_hotspot_${version.replace("+", "_")}.tar.gz`;
  const assets = { [name]: body, [`${name}.sha256.txt`]: sumLine(name, body) };
  home.forge.release(`adoptium/temurin${major}-binaries`, top, assets, { digests: false });
  for (const [file, content] of Object.entries(assets))
    home.server.serve(`/adoptium/temurin${major}-binaries/releases/download/${top}/${file}`, content);
}

describe.skipIf(!existsSync(REGISTRY))("the public aqua registry, in ../shared", () => {
  test("gives every package a name of its own, and the usual short names", async () => {
    const home = await publicHome();

    const all = (await home.json("search", "")).filter(({ store }) => store === "aqua");

    expect(new Set(all.map(({ name }) => name.toLowerCase())).size).toBe(2280);
    const expected = { jq: "jqlang/jq", gh: "cli/cli", rg: "BurntSushi/ripgrep", bat: "sharkdp/bat" };
    for (const [name, fullName] of Object.entries(expected))
      expect((await home.ok("show", name)).stdout).toContain(`From: aqua/${fullName}\n`);
    expect(await home.fails("install", "cli")).toContain("aqua/cli/cli\n");
  });

  test("installs node, go, python, java, terraform and kubectl verified, with no flag", async () => {
    const home = await publicHome();
    const { forge, server } = home;
    const serve = (url, body, sumsUrl, line = sumLine(url.split("/").at(-1), body)) => {
      server.serve(url, body);
      server.serve(sumsUrl, line);
    };
    const node = "node-v24.11.0-linux-x64";
    const npm = Object.fromEntries(
      ["npm", "npx"].map((name) => [`${node}/bin/${name}`, { symlink: `../lib/npm/${name}` }]),
    );
    forge.release("nodejs/node", "v24.11.0", {});
    serve(
      `/nodejs.org/dist/v24.11.0/${node}.tar.gz`,
      tarballOf({
        ...scripts(`${node}/bin`, ["node"]),
        ...scripts(`${node}/lib/npm`, ["npm", "npx"]),
        ...npm,
      }),
      "/nodejs.org/dist/v24.11.0/SHASUMS256.txt",
    );
    const go = tarballOf({ ...scripts("go/bin", ["go", "gofmt"]), "go/src/fmt/print.go": "" });
    const goFile = "go1.25.3.linux-amd64.tar.gz";
    forge.repository("golang/go", {
      tags: [...Array(120).keys()].map((day) => `weekly.${day}`).concat("go1.26rc1", "go1.25.3", "go1.9"),
    });
    serve(`/golang.org/dl/${goFile}`, go, `/dl.google.com/go/${goFile}.sha256`, sha256(go));
    const pythonOf = (version) => `cpython-${version}+20251014-x86_64-unknown-linux-gnu-install_only.tar.gz`;
    const pythons = "/astral-sh/python-build-standalone/releases/download/20251014";
    const listed = Object.fromEntries(
      ["3.13.9", "3.14.0", "3.15.0a1"].map((version) => [pythonOf(version), ""]),
    );
    forge.release("astral-sh/python-build-standalone", "20251014", listed, { digests: false });
    serve(
      `${pythons}/${pythonOf("3.14.0")}`,
      tarballOf({ ...scripts("python/bin", ["python3", "pip3"]), "python/lib/os.py": "" }),
      `${pythons}/SHA256SUMS`,
    );
    publishJdk(home, "25.0.1+8", "linux", "");
    const terraform = "/releases.hashicorp.com/terraform/1.13.4/terraform_1.13.4";
    forge.release("hashicorp/terraform", "v1.13.4", {});
    serve(
      `${terraform}_linux_amd64.zip`,
      zipOf([{ name: "terraform", content: script("terraform") }]),
      `${terraform}_SHA256SUMS`,
    );
    const kubectl = "/dl.k8s.io/v1.25.4/bin/linux/amd64/kubectl";
    forge.release("kubernetes/kubernetes", "v1.25.4", {});
    serve(kubectl, script("kubectl"), `${kubectl}.sha256`, sha256(script("kubectl")));

    await home.ok("install", "node", "go", "python", "java", "terraform", "kubectl");

    expect(await home.installed()).toEqual({
      ...{ go: "1.25.3", java: "25.0.1+8", kubectl: "1.25.4" },
      ...{ node: "24.11.0", python: "3.14.0+20251014", terraform: "1.13.4" },
    });
    for (const command of ["node", "npm", "go", "python3", "pip3", "java", "terraform", "kubectl"])
      expect(await home.run(command)).toBe(command);
    expect(await home.run("python")).toBe("python3");
  });

  test("finds an older Java in its own repository, and JAVA_HOME is its home on macOS too", async () => {
    const home = await publicHome();
    publishJdk(home, "21.0.4+7", "mac", "/Contents/Home");
    home.env.CLYDE_PLATFORM = "x86_64-macos";

    await home.ok("install", "java@21");

    expect(readFileSync(join(home.prefix, "opt/java/release"), "utf8")).toBe("21.0.4+7");
    expect(home.apiRequests()).toBe(1);
    expect((await home.ok("env", "--shell", "bash")).stdout).toMatch(/JAVA_HOME=.*opt\/java/);
  });

  test.skipIf(!TARBALLS || process.platform !== "linux" || process.arch !== "x64")(
    "installs real programs, which run",
    async () => {
      const home = await publicHome();
      const programOf = (prefix, path) => {
        const file = readdirSync(TARBALLS).find((name) => name.startsWith(`${prefix}-linux-x64-`));
        return execFileSync("tar", ["-xzOf", join(TARBALLS, file), `package/${path}`], {
          maxBuffer: 2 ** 30,
        });
      };
      home.forge
        .release("casey/just", "1.43.0", {
          "just-1.43.0-x86_64-unknown-linux-musl.tar.gz": tarballOf({
            just: programOf("rust-just", "bin/just"),
          }),
        })
        .release("dprint/dprint", "0.50.0", {
          "dprint-x86_64-unknown-linux-musl.zip": zipOf([
            { name: "dprint", content: programOf("dprint", "dprint") },
          ]),
          "dprint-x86_64-unknown-linux-gnu.zip": zipOf([
            { name: "dprint", content: programOf("dprint", "dprint") },
          ]),
        });

      await home.ok("install", "just", "dprint");

      for (const name of ["just", "dprint"])
        expect(await home.run(name, "--version")).toMatch(/\d+\.\d+\.\d+/);
    },
  );
});
