import { existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { GitStore, git } from "../../support/git-store.js";
import { emptyHome } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";

const tool = (version) => pkg("tool").release(version);

/** A home, and a store that git may reach over loopback HTTP or a stand-in ssh. */
async function homeAndStore() {
  const home = await emptyHome();
  home.env.GIT_ALLOW_PROTOCOL = "file:http:ssh";
  home.store = new GitStore(home.server).publish(tool("1.0.0"));
  return home;
}

/** Serves the repository's files as a plain web server would, to whoever gives the current password. */
function serveOverHttp({ server, store }, login) {
  const handler = (request, response) => {
    const expected = `Basic ${Buffer.from(`user:${login.password}`).toString("base64")}`;
    if (request.headers.authorization !== expected)
      return response.writeHead(401, { "www-authenticate": 'Basic realm="store"' }).end();
    git(store.folder, "update-server-info");
    const file = join(store.folder, ".git", request.url.replace(/^\/store\/|\?.*/g, ""));
    return existsSync(file) ? response.end(readFileSync(file)) : response.writeHead(404).end();
  };
  server.routes.get = () => handler;
  return `${server.url}/store`;
}

describe("over HTTP", () => {
  test("a login is never asked for", async () => {
    const home = await homeAndStore();
    const url = serveOverHttp(home, { password: "s3cret" });

    expect(await home.fails("setup", "--url", url)).toContain("credential helper");
  });

  test("a password in the URL works, can be changed, and is neither shown nor listed", async () => {
    const home = await homeAndStore();
    const login = { password: "s3cret-one" };
    const url = serveOverHttp(home, login);
    const withPassword = () => url.replace("//", `//user:${login.password}@`);
    const results = [await home.ok("setup", "-v", "--url", withPassword())];

    login.password = "s3cret-two";
    results.push(await home.fails("update", "-v"));
    results.push(await home.ok("setup", "-v", "--url", withPassword()));
    results.push(await home.publish(tool("2.0.0")));
    results.push(await home.fails("setup", "-v", "--url", `${withPassword()}2`));
    results.push(await home.fails("store", "add", "-v", "work", url.replace("//", "//s3cret-token@")));
    results.push(await home.ok("store", "list"));

    expect(results[3].stdout).toContain("tool 1.0.0 -> 2.0.0");
    expect(JSON.stringify(results)).not.toContain("s3cret");
    expect(JSON.parse(readFileSync(join(home.root, "stores.json"), "utf8")).stores).toEqual([
      { name: "main", kind: "git", url },
    ]);
  });

  test("a server that says nothing is given up", async () => {
    const home = await homeAndStore();
    const url = dirname(dirname(home.server.serve("/silent/info/refs", () => {})));

    expect(await home.fails("setup", "--url", url, "--set", "timeout_seconds=0.5")).toContain(
      "silent for 0.5 s",
    );
  });

  test("Ctrl-C stops a clone, which leaves no store", async () => {
    const home = await homeAndStore();
    home.server.serve("/slow/info/refs", () => running.child.kill("SIGINT"));
    const running = home.start(["setup", "--url", `${home.server.url}/slow`]);

    const { exitCode, signal } = await running.result;

    expect(exitCode ?? signal).toBe(process.platform === "win32" ? "SIGINT" : 130);
    await home.ok("setup", "--url", home.store.folder);
  });

  test("offline, no request is made", async () => {
    const home = await homeAndStore();

    expect(await home.fails("setup", "--url", `${home.server.url}/store`, "--set", "offline=true")).toContain(
      "needs the network",
    );
    expect(home.server.requests).toEqual([]);
  });
});

describe.skipIf(process.platform === "win32")("over ssh", () => {
  /** Notes how it was started, then runs the remote command here. */
  function standInSsh(home, path) {
    const body =
      'echo "$SSH_ASKPASS_REQUIRE $SSH_ASKPASS $*" >"$HOME/ssh.log"\nfor last; do :; done\nexec sh -c "$last"';
    return home.write(path, `#!/bin/sh\n${body}\n`, 0o755);
  }
  const sshLog = (home) => readFileSync(join(home.userHome, "ssh.log"), "utf8");

  test("plain ssh runs in batch mode", async () => {
    const home = await homeAndStore();
    home.env.PATH = dirname(standInSsh(home, "bin/ssh")) + delimiter + home.env.PATH;

    await home.ok("setup", "--url", `git@store.invalid:${home.store.folder}`);

    expect(sshLog(home)).toMatch(/^force false -o BatchMode=yes .*git@store.invalid/);
  });

  test.each([
    ["GIT_SSH_COMMAND", (_, command) => ({ GIT_SSH_COMMAND: command })],
    [
      "GIT_CONFIG_GLOBAL",
      (home, command) => ({ GIT_CONFIG_GLOBAL: home.write("c", `[core]\nsshCommand=${command}`) }),
    ],
    ["GIT_CONFIG_PARAMETERS", (_, command) => ({ GIT_CONFIG_PARAMETERS: `'core.sshCommand=${command}'` })],
    [
      "GIT_CONFIG_COUNT",
      (_, command) => ({
        GIT_CONFIG_COUNT: "1",
        GIT_CONFIG_KEY_0: "core.sshCommand",
        GIT_CONFIG_VALUE_0: command,
      }),
    ],
  ])("the user's command from %s is used, with its questions turned away", async (_, envFor) => {
    const home = await homeAndStore();
    Object.assign(
      home.env,
      { EDITOR: "vi", PAGER: "less" },
      envFor(home, `${standInSsh(home, "own/ssh")} -i key`),
    );

    const { stderr } = await home.ok("setup", "--url", `ssh://store.invalid${home.store.folder}`);
    await home.publish(tool("2.0.0"));

    expect(stderr).toMatch(/^Cloning .*\n$/);
    expect(sshLog(home)).toMatch(/^force false -i key -o BatchMode=yes /);
  });

  test("a command that the user's config chooses by URL is used", async () => {
    const home = await homeAndStore();
    const work = home.write("work", `[core]\nsshCommand=${standInSsh(home, "own/wrapper")} -i work\n`);
    home.write(".gitconfig", `[includeIf "hasconfig:remote.*.url:ssh://store.invalid/**"]\npath=${work}\n`);
    home.env.PATH = dirname(standInSsh(home, "bin/ssh")) + delimiter + home.env.PATH;

    await home.ok("setup", "--url", `ssh://store.invalid${home.store.folder}`);

    expect(sshLog(home)).toMatch(/^force false -i work (?!.*BatchMode)/);
  });

  test("an ssh that waits all the same is given up", async () => {
    const home = await homeAndStore();
    const env = {
      GIT_SSH: home.write("own/ssh", "#!/bin/sh\nread -r never\n", 0o755),
      CLYDE_TIMEOUT_SECONDS: "0.5",
    };

    expect(await home.fails("setup", "--url", "store.invalid:store", { env })).toContain("silent for 0.5 s");
  });
});

test("the user's URL rewrites apply, and their hooks do not run", async () => {
  const home = await homeAndStore();
  const hooks = dirname(home.write("hooks/post-checkout", "#!/bin/sh\nexit 1\n", 0o755));
  const config = (...args) => git(home.userHome, "config", "--global", ...args);
  config(`url.${home.store.folder}.insteadOf`, "work:store");
  config("core.hooksPath", hooks);
  config("clone.defaultRemoteName", "upstream");
  home.env.GIT_ALLOW_PROTOCOL = "file";

  await home.ok("setup", "--url", "work:store");

  expect((await home.publish(tool("2.0.0"))).stdout).toContain("2.0.0");
});
