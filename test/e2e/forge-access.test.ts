import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { homeWithForge, toolAssets } from "../support/forge-home.js";
import { script } from "../support/package-builder.js";

const TOOL = "github:acme/tool";
const USED_UP = { status: 403, headers: { "x-ratelimit-remaining": "0" } };

async function homeWithTool(kind = "github") {
  const home = await homeWithForge(kind);
  home.forge.release("acme/tool", "v1.0.0", toolAssets("1.0.0"));
  return home;
}

describe("a rate limit", () => {
  test("is spent at one request a tool", async () => {
    const home = await homeWithForge();
    const names = Array.from({ length: 40 }, (_, index) => `tool${index}`);
    for (const name of names)
      home.forge.release(`acme/${name}`, "v1.0.0", { [`${name}-linux-amd64`]: script(name) });
    const requests = () =>
      home.server.requests.splice(0).filter(({ path }) => path.startsWith("/api/")).length;

    await home.ok("install", ...names.map((name) => `github:acme/${name}`));
    expect([requests(), Object.keys(await home.installed()).length]).toEqual([40, 40]);
    await home.ok("outdated");
    expect(requests()).toBe(40);
  });

  test.each(["=1.0.0", "=v1.0.0"])("does not stop an install of %s that was made before", async (exact) => {
    const home = await homeWithTool();
    await home.ok("install", `${TOOL}@${exact}`);
    home.forge.refusal = USED_UP;
    home.server.requests.length = 0;

    expect((await home.ok("install", `${TOOL}@${exact}`)).stdout).toContain("already installed");
    expect(home.server.requests).toEqual([]);
    await home.ok("uninstall", "tool");
    expect((await home.ok("install", `${TOOL}@${exact}`)).stderr).toContain("using an earlier answer");
    expect(await home.fails("install", `${TOOL}@=2.0.0`)).toContain("rate limit");
  });

  test("is never taken for being up to date, nor is any other silence", async () => {
    const home = await homeWithTool();
    await home.ok("install", TOOL);
    for (const [refusal, env] of [[USED_UP], [{ status: 404 }], [undefined, { CLYDE_OFFLINE: "1" }]]) {
      home.forge.refusal = refusal;
      for (const command of ["outdated", "upgrade"]) {
        const { stdout, stderr } = await home.clyde(command, { env });
        expect(stdout + stderr).toMatch(/rate limit|not found|offline|could not/);
        expect(stdout + stderr).not.toMatch(/up to date|Nothing to upgrade/);
      }
    }
  });
});

describe("a login", () => {
  test.each([
    [401, "Bad credentials"],
    [403, "the acme organization has an IP allow list enabled"],
  ])("that is refused with %i gives one warning, and what is public installs", async (status, message) => {
    const home = await homeWithTool();
    home.forge.repository("acme/secret", { token: "other" });
    home.forge.refusal = ({ headers }) => headers.authorization && { status, body: { message } };
    home.env.GITHUB_TOKEN = "s3cret";

    const { stderr } = await home.ok("install", TOOL);

    expect(stderr.match(/warning: .*/g)).toEqual([
      expect.stringMatching(`refused the token in GITHUB_TOKEN.*${message}`),
    ]);
    expect(await home.run("tool")).toBe("1.0.0 linux_amd64");
    expect(await home.fails("install", "github:acme/secret")).toContain(message);
  });

  test("opens an Enterprise server in private mode, also when it comes from gh", async () => {
    const home = await homeWithTool();
    home.forge.privateMode = true;
    home.forge.refusal = ({ headers }) =>
      headers.authorization === "Bearer stored" ? undefined : { status: 401 };
    home.write("stand-ins/gh", script("stored"), 0o755);

    await home.ok("install", TOOL, { env: { PATH: join(home.userHome, "stand-ins") } });

    expect(await home.run("tool")).toBe("1.0.0 linux_amd64");
  });

  test.each([
    ["github", "github"],
    ["gitlab", "gitlab"],
    ["forgejo", "codeberg"],
  ])("in .netrc opens a private repository on %s, and its asset keeps its name", async (kind, prefix) => {
    const home = await homeWithForge(kind);
    home.forge.repository("acme/tools", { token: "open-sesame" });
    home.forge.release("acme/tools", "v1.0.0", { "hammer-linux-amd64": script("bang") });
    home.write(".netrc", "machine 127.0.0.1 login me password open-sesame");
    home.write("clyde.config.yaml", `packages: [${prefix}:acme/tools]\n`);

    await home.ok("sync", "--trust-first-use", "--file", "clyde.config.yaml");

    expect(await home.run("hammer")).toBe("bang");
  });
});
