import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyHome, homeWith, STANDALONE } from "../support/home.js";
import { pkg } from "../support/package-builder.js";
import { runProcess } from "../support/process.js";
import { programForAnyUser } from "../support/program-copy.js";
import { scratchFolder, writeFile } from "../support/scratch.js";

async function newUser(env = {}) {
  const home = await emptyHome({ folderName: ".local/share/clyde" });
  Object.assign(home.env, { CLYDE_HOME: undefined, ...env });
  return home;
}

const settingOf = async (home, name, ...args) => (await home.json("config", ...args))[name].value;

describe.skipIf(process.platform !== "linux")("the default home", () => {
  test("is in the data folder, answers to its former path, and outlives a cleaned cache", async () => {
    const home = await newUser();
    await home.ok("install", home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server)));
    const script = ". ~/.cache/clyde/scripts/activate.sh && tool && ~/.cache/clyde/inst/bin/tool";

    expect((await runProcess("sh", ["-c", script], { env: home.env })).stdout).toBe("1.0.0\n1.0.0\n");
    expect(await settingOf(home, "home")).toBe(home.root);

    fs.rmSync(join(home.userHome, ".cache"), { recursive: true });
    expect(await home.installed()).toEqual({ tool: "1.0.0" });
    await home.ok("setup", "-u");
    expect(fs.readlinkSync(join(home.userHome, ".cache/clyde"))).toBe(home.root);
  });

  test("is activated already by a start-up line that names its former path", async () => {
    const home = await newUser({ SHELL: "/bin/zsh" });
    home.write(".zshrc", `. ${home.userHome}/.cache/clyde/scripts/activate.sh\n`);

    expect((await home.ok("setup", "-u", "--modify-shell")).stdout).toContain("already activates");
  });

  test.each([
    [".cache/clyde", {}],
    ["caches/clyde", { XDG_CACHE_HOME: "~/caches" }],
  ])("stays in %s if it is there", async (folder, env) => {
    const home = await newUser(env);
    const former = join(home.userHome, folder);
    await home.ok("setup", "-u", { env: { CLYDE_HOME: former } });

    await home.ok("setup", "-u");

    expect(await settingOf(home, "home")).toBe(former);
    expect(fs.existsSync(home.root)).toBe(false);
  });

  test("is made without the link where the cache folder cannot be", async () => {
    const home = await newUser();
    home.write(".cache", "a file");

    expect((await home.ok("setup", "-u")).stdout).toContain(`Created ${home.root}`);
  });

  test("ignores relative XDG variables", async () => {
    const home = await newUser({ XDG_DATA_HOME: "data", XDG_CACHE_HOME: ".", XDG_CONFIG_HOME: "config" });
    home.write("clyde/file", "");

    expect(await home.json("config")).toMatchObject({
      home: { value: home.root },
      config: { value: join(home.userHome, ".config/clyde/config.yaml"), source: "default" },
    });
  });
});

test("a leading ~ is the user's folder in variables, flags and settings", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  const options = { cwd: scratchFolder(), env: { CLYDE_HOME: "~/clyde" } };
  const manifest = home.write("dots/clyde.config.yaml", "packages: [tool]");
  home.write("list", "tool\n");

  await home.ok("install", "--from-list=~/list", options);
  await home.ok("lock", "-f", "~/dots/clyde.config.yaml", options);
  await home.ok("bundle", "--file", manifest, "--output=~/tools.bundle", options);
  await home.ok("sync", "--from=~/tools.bundle", options);

  expect(await home.installed()).toEqual({ tool: "1.0.0" });
  expect(fs.readdirSync(options.cwd)).toEqual([]);
  expect(await settingOf(home, "sigstore_trusted_root", "--set", "sigstore_trusted_root=~/root")).toBe(
    `${home.userHome}/root`,
  );
});

describe.skipIf(process.getuid?.() !== 0)("a user with no HOME and no passwd entry", () => {
  const UNKNOWN = 54321;

  async function stranger() {
    const home = await emptyHome();
    home.write("tool.yaml", pkg("tool").release("1.0.0").toYaml(home.server));
    home.write("clyde.config.yaml", "packages: [./tool.yaml]");
    fs.chownSync(home.userHome, UNKNOWN, UNKNOWN);
    const [program, ...script] = programForAnyUser();
    const run = (CLYDE_HOME, ...args) =>
      runProcess(program, [...script, ...args], {
        env: { PATH: home.env.PATH, CLYDE_HOME },
        cwd: home.userHome,
        uid: UNKNOWN,
        gid: UNKNOWN,
      });
    return { home, run };
  }

  test("works with CLYDE_HOME", async () => {
    const { home, run } = await stranger();

    for (const args of [["install", "./tool.yaml"], ["sync"], ["verify"]])
      expect(await run(home.root, ...args), args[0]).toMatchObject({ exitCode: 0 });
    expect(await home.run("tool")).toBe("1.0.0");
    expect((await run(home.root, "setup", "-u", "--modify-shell")).stderr).toContain("no start-up file");
  });

  test.each([undefined, "~/clyde"])("is told what to set when CLYDE_HOME is %s", async (root) => {
    const { run } = await stranger();

    expect((await run(root, "list")).stderr).toMatch(/^error: .*HOME is not set.*\nhint: .*CLYDE_HOME.*\n$/);
    expect(await run(root, "--version")).toMatchObject({ exitCode: 0 });
  });
});

describe.skipIf(STANDALONE || process.platform !== "linux")("on a Node that takes itself for macOS's", () => {
  async function mac(arch, cpu) {
    const home = await newUser();
    const code = `Object.defineProperties(process, { platform: { value: "darwin" }, arch: { value: "${arch}" } });
      require("node:os").cpus = () => [{ model: "${cpu}" }];`;
    home.env.NODE_OPTIONS = `--require "${writeFile(join(scratchFolder(), "mac.cjs"), code)}"`;
    return home;
  }

  test.each([
    ["x64", "VirtualApple @ 2.50GHz processor", "aarch64-macos"],
    ["x64", "Apple M2", "aarch64-macos"],
    ["x64", "Intel(R) Core(TM) i7", "x86_64-macos"],
  ])("%s on %s is %s", async (arch, cpu, platform) => {
    expect(await settingOf(await mac(arch, cpu), "platform")).toBe(platform);
  });

  test("~/.config/clyde is read, unless the Library has a config too", async () => {
    const home = await mac("arm64", "Apple M2");
    home.write(".config/clyde/config.yaml", "retries: 1");
    expect(await settingOf(home, "retries")).toBe(1);

    home.write("Library/Preferences/clyde/config.yaml", "retries: 2");
    expect(await settingOf(home, "retries")).toBe(2);
    expect(await settingOf(home, "home")).toBe(join(home.userHome, "Library/Application Support/clyde"));
  });
});
