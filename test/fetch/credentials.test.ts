import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { tokenFor } from "../../src/fetch/auth/credentials.js";
import { parseNetrc } from "../../src/fetch/auth/netrc.js";
import { fetchText } from "../../src/fetch/http/http.js";
import {
  answer,
  basicOf,
  expectFetch,
  failedFetch,
  headersSeen,
  redirectTo,
} from "../support/asset-server.js";
import { testContext } from "../support/context.js";
import { writeFile } from "../support/scratch.js";
import { startServer } from "../support/server.js";

const withLogin = (url, login) => url.replace("//", `//${login}@`);

/** Each way to give an origin a credential, with the header that it makes. */
const SOURCES = {
  "the auth setting": ({ url }) => ({
    options: { settings: { auth: { [url]: { token_env: "TOKEN" } } }, env: { TOKEN: "s3cret\n" } },
    header: "Bearer s3cret",
  }),
  GITHUB_TOKEN: ({ url }) => ({
    options: { env: { CLYDE_GITHUB_API_URL: `${url}/api/v3`, GITHUB_TOKEN: "s3cret" } },
    header: "Bearer s3cret",
  }),
  GITLAB_TOKEN: ({ url }) => ({
    options: { env: { CLYDE_GITLAB_API_URL: url, GITLAB_TOKEN: "s3cret", GITHUB_TOKEN: "other" } },
    header: "Bearer s3cret",
  }),
  CLYDE_CODEBERG_TOKEN: ({ url }) => ({
    options: { env: { CLYDE_CODEBERG_API_URL: url, CLYDE_CODEBERG_TOKEN: "s3cret" } },
    header: "Bearer s3cret",
  }),
  ".netrc": () => ({ netrc: "machine 127.0.0.1 login me password s3cret", header: basicOf("me:s3cret") }),
  "the URL": () => ({ login: "me:s3cret%40", header: basicOf("me:s3cret@") }),
  "a mirror's URL": ({ url }) => ({
    options: { settings: { mirrors: { [url]: withLogin(url, "me:s3cret") } } },
    header: basicOf("me:s3cret"),
  }),
};

describe.each(Object.keys(SOURCES))("a credential from %s", (name) => {
  async function setUp() {
    const server = await startServer();
    const { options, netrc, login, header } = SOURCES[name](server);
    const context = await testContext(options);
    if (netrc) writeFile(join(context.host.userHome, ".netrc"), netrc);
    return { server, context, header, url: `${login ? withLogin(server.url, login) : server.url}/a` };
  }

  test("goes to its origin, and not along a redirect that leaves it", async () => {
    const [{ server, context, header, url }, other] = [await setUp(), await startServer()];
    server.serve("/a", redirectTo(`${server.url}/b`));
    server.serve("/b", redirectTo(other.serve("/c", "asset")));

    await expectFetch(context, url, "asset");

    expect(headersSeen(server, "authorization")).toEqual([header, header]);
    expect(headersSeen(other, "authorization")).toEqual([undefined]);
  });

  test("is in no error or event", async () => {
    const { server, context, header, url } = await setUp();
    server.serve("/a", redirectTo("/b?signature=s3cret"));
    server.serve("/b", answer(401));

    const error = await failedFetch(context, url, "asset");

    expect(error.hint).toContain("was sent");
    const told = inspect([error, context.events], { depth: 9 });
    for (const secret of ["s3cret", header.split(" ")[1]]) expect(told).not.toContain(secret);
  });
});

test.each([
  ["https://api.github.com/repos", "Bearer first"],
  ["https://github.com/a/b", "Bearer first"],
  ["https://gitlab.com/api", "Bearer lab"],
  ["https://codeberg.org/api", "Bearer berg"],
  ["https://files.example.com/a", "Bearer second"],
  ["http://files.example.com/a", undefined],
  ["http://github.com/a/b", undefined],
  ["https://github.com:8443/a/b", undefined],
  ["https://github.com.example.com/a", undefined],
  ["https://objects.githubusercontent.com/a", undefined],
])("the token for %s is %s", async (url, header) => {
  const env = {
    CLYDE_GITHUB_TOKEN: "first",
    GITHUB_TOKEN: "second",
    CLYDE_GITLAB_TOKEN: "lab",
    CLYDE_CODEBERG_TOKEN: "berg",
  };
  const context = await testContext({
    env,
    settings: { auth: { "files.example.com": { token_env: "GITHUB_TOKEN" } } },
  });
  expect(tokenFor(context, new URL(url))?.authorization).toBe(header);
});

test("a mirror gets no credential of the origin that it stands for", async () => {
  const [origin, mirror] = [await startServer(), await startServer()];
  const env = { CLYDE_GITHUB_API_URL: origin.url, GITHUB_TOKEN: "s3cret" };
  const context = await testContext({ env, settings: { mirrors: { [origin.url]: mirror.url } } });
  mirror.serve("/a", "asset");

  await expectFetch(context, `${origin.url}/a`, "asset");
  await fetchText(context, `${origin.url}/a`, { "Private-Token": "s3cret" });

  expect(mirror.requests).toHaveLength(2);
  expect(inspect(mirror.requests)).not.toContain("s3cret");
});

test("a private GitHub asset is asked for as bytes", async () => {
  const server = await startServer();
  await expectFetch(await testContext(), server.serve("/repos/a/b/releases/assets/12", "asset"), "asset");
  expect(headersSeen(server, "accept")).toEqual(["application/octet-stream"]);
});

test("a token that cannot be a header is named and not shown", async () => {
  const server = await startServer();
  const context = await testContext({
    env: { CLYDE_GITHUB_API_URL: server.url, GITHUB_TOKEN: "s3cret\r\nX: y" },
  });
  const error = await failedFetch(context, server.serve("/a", "asset"), "asset");
  expect(error.message).toContain("GITHUB_TOKEN");
  expect(inspect(error)).not.toContain("s3cret");
});

test("a 401 names the variable that is not set", async () => {
  const server = await startServer();
  const context = await testContext({ settings: { auth: { [server.url]: { token_env: "WORK_TOKEN" } } } });
  expect((await failedFetch(context, server.serve("/a", answer(401)), "")).hint).toContain("set WORK_TOKEN");
});

test(".netrc is read in all its forms, without its default entry", () => {
  const text = `# machine commented login a password b
machine One.example login me password "two \\"words\\"" # machine trailing
macdef init
machine macro login a password b

machine two.example
  password #1
  account x
  login default
machine one.example login second password entry
default login anonymous password everywhere`;
  expect(Object.fromEntries(parseNetrc(text))).toEqual({
    "one.example": { login: "me", password: 'two "words"' },
    "two.example": { login: "default", password: "#1" },
  });
});

test("a .netrc that cannot be read is a warning", async () => {
  const [context, server] = [await testContext({ env: { NETRC: "logins" } }), await startServer()];
  writeFile(join(context.host.cwd, "logins"), Buffer.from("# caf\xe9\n", "latin1"));
  await expectFetch(context, server.serve("/a", "asset"), "asset");
  expect(context.events).toContainEqual({ type: "warning", message: expect.stringContaining("logins") });
});
