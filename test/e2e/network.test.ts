import { readdirSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { fetchText } from "../../src/fetch/http/http.js";
import { freePort, headersSeen, inTurn, noise, ranged, redirectTo } from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { findDaemon, startDaemon, startTlsServer } from "../support/daemon.js";
import { emptyHome } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { hasCommand, runProcess } from "../support/process.js";
import { PROJECT_ROOT, scratchFolder, writeFile } from "../support/scratch.js";
import { snapshotOf } from "../support/snapshot.js";
import { sha256, tarballOf, tarOf } from "../support/tarball.js";

const ASSET = tarballOf({ "bin/tool": script("1.0.0"), filler: noise(200_000) });
const [tinyproxy, nginx] = ["tinyproxy", "nginx"].map(findDaemon);
const onWindows = process.platform === "win32";

/** Writes tool.yaml, whose asset is at this URL. */
function describeTool(home, url, body = ASSET) {
  home.write("tool.yaml", pkg("tool").release("1.0.0", { url, body }).toYaml(home.server));
}

async function secureHome(options) {
  const home = await emptyHome();
  const secure = await startTlsServer(home.server, options);
  home.server.serve("/tool.tgz", ASSET);
  describeTool(home, `${secure.url}/tool.tgz`);
  return { home, secure, trust: { NODE_EXTRA_CA_CERTS: secure.certificate } };
}

describe.skipIf(!hasCommand("openssl"))("TLS", () => {
  test("a private authority is refused until NODE_EXTRA_CA_CERTS names it", async () => {
    const { home, trust } = await secureHome();
    expect(await home.fails("install", "tool.yaml")).toContain("NODE_EXTRA_CA_CERTS");
    await home.ok("install", "tool.yaml", { env: trust });
    expect(await home.installed()).toEqual({ tool: "1.0.0" });
  });

  test("a certificate for another name is refused", async () => {
    const { home, trust } = await secureHome({ names: "DNS:other.example" });
    expect(await home.fails("install", "tool.yaml", { env: trust })).toContain("does not match");
  });

  test("a redirect to plain http is followed only where a sha256 guards the bytes", async () => {
    const { home, secure, trust } = await secureHome();
    const url = `${secure.url}/down.tgz`;
    home.server.serve("/down.tgz", redirectTo(`${home.server.url}/tool.tgz`));
    describeTool(home, url);
    await home.ok("install", "tool.yaml", { env: trust });

    const access = { credentialFor() {}, authorities: readFileSync(secure.certificate, "utf8") };
    await expect(fetchText(await testContext(), url, {}, { access })).rejects.toThrow("which is not secure");
  });

  test("the proxy itself may speak TLS", async () => {
    const { home, secure, trust } = await secureHome({ names: "DNS:localhost,IP:127.0.0.1" });
    const tunnels = [];
    secure.server.on("connect", ({ url }, client) => {
      tunnels.push(url);
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      const upstream = connect(secure.port, "127.0.0.1");
      for (const socket of [client, upstream]) socket.on("error", () => {});
      client.pipe(upstream).pipe(client);
    });
    const proxy = `https://127.0.0.1:${secure.port}`;
    home.server.serve(`${home.server.url}/plain`, redirectTo(`${secure.url}/tool.tgz`));
    describeTool(home, `${home.server.url}/plain`);

    await home.ok("install", "tool.yaml", { env: { ...trust, http_proxy: proxy, https_proxy: proxy } });

    expect([tunnels, home.server.requests]).toEqual([[`localhost:${secure.port}`], []]);
  });
});

describe.skipIf(!tinyproxy || !hasCommand("openssl"))("behind tinyproxy", () => {
  async function startProxy() {
    const port = await freePort();
    const lines = [
      `Port ${port}`,
      "Listen 127.0.0.1",
      "Timeout 60",
      "LogLevel Connect",
      "BasicAuth me s3cret",
    ];
    const config = writeFile(join(scratchFolder(), "tinyproxy.conf"), `${lines.join("\n")}\n`);
    const { output } = await startDaemon(tinyproxy, ["-d", "-c", config], port);
    return { url: (password = "s3cret") => `http://me:${password}@127.0.0.1:${port}`, output };
  }

  test.each(["https_proxy", "HTTPS_PROXY"])("%s tunnels, and its login goes no further", async (variable) => {
    const [{ home, secure, trust }, proxy] = [await secureHome(), await startProxy()];

    const { stderr } = await home.ok("install", "-v", "tool.yaml", {
      env: { ...trust, [variable]: proxy.url() },
    });

    await vi.waitFor(() => expect(proxy.output.stdout).toContain(`CONNECT localhost:${secure.port}`));
    expect(headersSeen(secure, "proxy-authorization")).toEqual([undefined]);
    expect(stderr).not.toContain("s3cret");
  });

  test("http_proxy forwards", async () => {
    const [home, proxy] = [await emptyHome(), await startProxy()];
    describeTool(home, home.server.serve("/tool.tgz", ASSET));
    await home.ok("install", "tool.yaml", { env: { http_proxy: proxy.url() } });
    expect(headersSeen(home.server, "via")).toEqual([expect.stringContaining("tinyproxy")]);
  });

  test("a wrong login is named as the proxy's, and no_proxy goes around it", async () => {
    const [{ home, trust }, proxy] = [await secureHome(), await startProxy()];
    const env = { ...trust, https_proxy: proxy.url("mistyped") };
    const stderr = await home.fails("install", "tool.yaml", { env });
    expect(stderr).toMatch(/the proxy 127.0.0.1:\d+ answered 40[17]/);
    expect(stderr).not.toContain("mistyped");
    await home.ok("install", "tool.yaml", { env: { ...env, no_proxy: "localhost" } });
  });

  test("the origin's certificate is still checked", async () => {
    const [{ home, trust }, proxy] = [await secureHome({ names: "DNS:other.example" }), await startProxy()];
    const stderr = await home.fails("install", "tool.yaml", { env: { ...trust, https_proxy: proxy.url() } });
    expect(stderr).toContain("does not match");
  });
});

test.skipIf(!nginx)("a fleet takes what nginx has, and the rest from the origin", async () => {
  const [home, folder, port] = [await emptyHome(), scratchFolder(), await freePort()];
  const bodies = {
    large: tarOf({ "bin/large": script("1.0.0"), data: noise(20_000_000) }),
    absent: tarballOf({ "bin/absent": script("1.0.0") }),
    damaged: tarballOf({ "bin/damaged": script("1.0.0") }),
  };
  for (const [name, body] of Object.entries(bodies))
    home.write(`${name}.yaml`, pkg(name).release("1.0.0", { body }).toYaml(home.server));
  writeFile(join(folder, "assets", sha256(bodies.large)), bodies.large);
  writeFile(join(folder, "assets", sha256(bodies.damaged)), "damaged");
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  const server = `server { listen 127.0.0.1:${port}; root .; }`;
  const config = `daemon off; master_process off; pid pid; events {} http { access_log off; ${temporary.join(" ")} ${server} }`;
  await startDaemon(
    nginx,
    ["-p", folder, "-e", "stderr", "-c", writeFile(join(folder, "conf"), config)],
    port,
  );
  home.configure({ caches: [`http://127.0.0.1:${port}/assets`] });

  const { stderr } = await home.ok("install", "large.yaml", "absent.yaml", "damaged.yaml");

  expect(Object.keys(await home.installed())).toEqual(["absent", "damaged", "large"]);
  expect(home.server.requests.map(({ path }) => path).sort()).toEqual([
    "/absent-1.0.0.tar.gz",
    "/damaged-1.0.0.tar.gz",
  ]);
  expect(stderr.match(/warning: .*/g)).toEqual([expect.stringContaining("wrong sha256")]);
});

describe("a download that is under way", () => {
  async function stalledDownload(command) {
    const home = await emptyHome();
    const route = inTurn(ranged(ASSET, { stallAfter: 5000 }), ranged(ASSET));
    describeTool(home, home.server.serve("/tool.tgz", route));
    const running = home.start([command, "tool.yaml"]);
    const cache = join(home.root, "cache");
    const part = join(cache, `${sha256(ASSET)}.part`);
    await vi.waitFor(() => expect(statSync(part).size).toBe(5000), { timeout: 60_000 });
    return { home, cache, running };
  }

  test.each(["SIGKILL", "SIGINT"])("is resumed by the run after a %s", async (signal) => {
    const { home, cache, running } = await stalledDownload("install");
    running.child.kill(signal);
    await running.result;

    await home.ok("install", "tool.yaml");

    expect(headersSeen(home.server, "range")).toEqual([undefined, "bytes=5000-"]);
    expect(readdirSync(cache)).toEqual([sha256(ASSET)]);
  });

  test("holds up no other process, and is cleaned only once it is dead", async () => {
    const { home, cache, running } = await stalledDownload("download");
    await home.ok("install", "tool.yaml");
    await home.ok("cache", "clean", "--all");
    expect(readdirSync(cache)).toContain(`${sha256(ASSET)}.part`);

    running.child.kill("SIGKILL");
    await running.result;
    await home.ok("cache", "clean");

    expect(readdirSync(cache)).toEqual([]);
  });
});

test.skipIf(onWindows)("a disk that takes no more is a clear error, and gets its space back", async () => {
  const home = await emptyHome();
  describeTool(home, home.server.serve("/tool.tgz", ASSET));
  const command = [process.execPath, join(PROJECT_ROOT, "dist", "clyde.cjs"), "download", "tool.yaml"];

  const { exitCode, stderr } = await runProcess("sh", ["-c", 'ulimit -f 64; exec "$@"', "sh", ...command], {
    cwd: home.userHome,
    env: home.env,
  });

  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/cannot save .* EFBIG.*\nhint: .*ulimit/)]);
  expect(readdirSync(join(home.root, "cache"))).toEqual([]);
});

test("credentials reach neither the output nor the home", async () => {
  const home = await emptyHome();
  const { url } = home.server;
  describeTool(home, home.server.serve("/tool.tgz", ASSET));
  const env = {
    TOKEN: "s3cret",
    CLYDE_AUTH: JSON.stringify({ [url]: { token_env: "TOKEN" } }),
    CLYDE_CACHES: url.replace("//", "//me:s3cret@"),
  };

  const { stdout, stderr } = await home.ok("install", "--verbose", "tool.yaml", { env });

  expect(headersSeen(home.server, "authorization")).toEqual([
    expect.stringMatching(/^Basic/),
    "Bearer s3cret",
  ]);
  expect(`${stdout}${stderr}${JSON.stringify(snapshotOf(home.root))}`.includes("s3cret")).toBe(false);
});
