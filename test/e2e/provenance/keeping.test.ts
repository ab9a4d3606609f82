import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import { pkg, script } from "../../support/package-builder.js";
import { anotherMachine, projectWith } from "../../support/project.js";
import { hasMinisign, minisigner, requestsFor } from "../../support/signatures.js";
import { sha256, tarballOf } from "../../support/tarball.js";

const bodyOf = (version) => tarballOf({ "bin/tool": script(version) });
const REQUIRE = ["--set", "provenance=require"];

/** `tool` with this one release, signed or not. */
function released({ server }, version, signer, provenance = signer && [signer.rule]) {
  const body = bodyOf(version);
  if (signer) server.serve(`/tool-${version}.tar.gz.minisig`, signer.sign(body));
  return pkg("tool", { provenance }).release(version, { body });
}

test("an unknown kind refuses the package, which can still be shown and resolved", async () => {
  const home = await homeWith(
    pkg("tool", { provenance: [{ kind: "notary", any: ["thing"] }] }).release("1.0.0"),
  );

  expect(await home.fails("install", "tool")).toContain('"notary"');
  await home.fails("run", "tool");
  await home.ok("resolve", "tool");
  expect((await home.ok("show", "tool")).stdout).toContain("not verified");
});

test("`provenance: require` refuses what is not verified, however it would arrive", async () => {
  const home = await projectWith(pkg("tool").release("1.0.0"));
  home.declare("packages: {tool: '*'}");
  await home.ok("setup", "--url", home.store.folder);

  expect(await home.fails("lock", ...REQUIRE)).toContain("tool 1.0.0 is not verified");
  await home.ok("lock");
  await home.ok("run", "tool");
  for (const command of [
    ["install", "tool"],
    ["download", "tool"],
    ["sync", "--locked"],
    ["run", "tool"],
  ])
    expect(await home.fails(...REQUIRE, ...command)).toContain("tool 1.0.0 is not verified");
  expect(JSON.parse(home.read("clyde.lock")).format).toBe(1);
});

describe.skipIf(!hasMinisign)("with minisign", () => {
  test("a signature that is missing or wrong refuses the package, and a dry run does not look", async () => {
    const [signer, stranger, home] = [minisigner(), minisigner(), await homeWith()];
    await home.publish(released(home, "1.0.0", undefined, [signer.rule]));
    const body = bodyOf("1.0.0");
    const serve = (text) => home.server.serve("/tool-1.0.0.tar.gz.minisig", text);

    await home.ok("install", "--dry-run", "tool");
    expect(requestsFor(home, /minisig/)).toEqual([]);
    expect(await home.fails("install", "tool")).toMatch(
      /expected a signature by minisign key RW.*\n +found +nothing at/,
    );
    for (const [text, found] of [
      ["<html>", "no minisign signature"],
      [stranger.sign(body), "by the key with ID"],
      [signer.sign("other"), "not of this file"],
      [signer.sign(body).replace("\ntrusted comment: ", "$&x"), "comment was altered"],
    ]) {
      serve(text);
      expect(await home.fails("install", "tool")).toContain(found);
    }
    serve(signer.sign(body, "-l", "-t", "légacy").replaceAll("\n", "\r\n"));
    await home.ok("install", "tool", ...REQUIRE);
  });

  test("all rules must hold, and a signed checksum file must list the asset", async () => {
    const [first, second, home] = [minisigner(), minisigner(), await homeWith()];
    const onList = { ...second.rule, checksums: "SUMS", signature: "SUMS.minisig" };
    await home.publish(released(home, "1.0.0", first, [first.rule, onList]));
    const list = (text, signed = text) => {
      home.server.serve("/SUMS", text);
      home.server.serve("/SUMS.minisig", second.sign(signed));
    };

    list(`${sha256("other")}  tool-1.0.0.tar.gz\n`);
    expect(await home.fails("install", "tool")).toContain("does not list this file");
    list(`${sha256(bodyOf("1.0.0"))}  tool-1.0.0.tar.gz\n`, "other");
    expect(await home.fails("install", "tool")).toContain("not of this file");
    list(`${createHash("sha512").update(bodyOf("1.0.0")).digest("hex")}  tool-1.0.0.tar.gz\n`);
    await home.ok("install", "tool");
    expect((await home.json("show", "tool")).signers.map(({ identity }) => identity)).toEqual([
      first.key,
      second.key,
    ]);
  });

  test("an upgrade is held to the signer, until the flag accepts another", async () => {
    const [first, second, home] = [minisigner(), minisigner(), await homeWith()];
    await home.publish(released(home, "1.0.0", first));
    await home.ok("install", "tool");
    await home.publish(released(home, "1.1.0", first));
    await home.ok("upgrade");

    await home.publish(released(home, "1.1.0"));
    await home.ok("install", "--reinstall", "tool");
    await home.publish(released(home, "2.0.0"));
    expect(await home.fails("upgrade")).toContain(
      `1.1.0 is signed by minisign key ${first.key}\n  2.0.0 has no verified`,
    );
    await home.publish(released(home, "2.0.0", second));
    expect(await home.fails("install", "tool@2")).toMatch(/1\.1\.0 is signed by .*\n +2\.0\.0 is signed by/);
    await home.ok("upgrade", "--accept-changed-signer");
    expect((await home.json("show", "tool")).signers).toEqual([{ kind: "minisign", identity: second.key }]);

    await home.ok("rollback");
    expect((await home.json("show", "tool")).signers).toEqual([{ kind: "minisign", identity: first.key }]);
  });

  test("repair fetches no signature, and what was downloaded installs offline", async () => {
    const home = await homeWith();
    await home.publish(released(home, "1.0.0", minisigner()));
    await home.ok("download", "tool");
    await home.ok("install", "--offline", "tool", ...REQUIRE);
    rmSync(join(home.prefix, "bin/tool"));

    await home.ok("repair", ...REQUIRE);

    expect(requestsFor(home, /minisig/)).toHaveLength(1);
    expect((await home.ok("show", "tool")).stdout).toContain("Signed by: minisign key");
  });

  test("a lock records the signer, holds upgrades to it, and spares others the signature", async () => {
    const [signer, home] = [minisigner(), await projectWith()];
    home.store.publish(released(home, "1.0.0", signer));
    home.declare("packages: {tool: '*'}");
    await home.ok("lock", "--dry-run");
    expect(requestsFor(home, /minisig/)).toEqual([]);
    await home.ok("sync");
    const lock = home.read("clyde.lock");
    const [other, offline] = [await anotherMachine(home), await anotherMachine(home)];

    await other.ok("sync", "--locked", ...REQUIRE);
    await home.ok("bundle", "--output", "tools.tar");
    await offline.ok("sync", "--from", home.path("tools.tar"), ...REQUIRE);
    await home.ok("lock", "--upgrade");

    expect(JSON.parse(lock).format).toBe(2);
    expect(requestsFor(home, /minisig/)).toHaveLength(1);
    expect((await offline.json("sbom")).components[0].properties).toContainEqual({
      name: "clyde:signer:identity",
      value: signer.key,
    });

    home.store.publish(released(home, "2.0.0"));
    expect(await home.fails("lock", "--upgrade")).toContain("2.0.0 has no verified provenance");
    expect(home.read("clyde.lock")).toBe(lock);
    await home.ok("lock", "--upgrade", "--accept-changed-signer");
    expect(JSON.parse(home.read("clyde.lock")).format).toBe(1);
    expect((await home.ok("sync")).stderr).toContain("the signer of tool has changed");
  });

  test("a project's SBOM gives the signer, and `run` verifies once", async () => {
    const [signer, home] = [minisigner(), await projectWith()];
    home.store.publish(released(home, "1.0.0", signer));
    await home.ok("setup", "--url", home.store.folder);
    home.declare("project: true\npackages: {tool: '*'}");
    await home.ok("run", "tool");
    await home.ok("run", "tool");
    expect(requestsFor(home, /minisig/)).toHaveLength(1);

    await home.ok("sync");

    expect((await home.json("sbom")).components).toEqual([]);
    expect((await home.json("sbom", "--project")).components[0].properties).toContainEqual({
      name: "clyde:signer:identity",
      value: signer.key,
    });
  });

  test("a lock verifies every platform, and heeds the signer of what is installed", async () => {
    const [signer, home] = [minisigner(), await projectWith()];
    home.store.publish(released(home, "1.0.0", signer));
    await home.ok("setup", "--url", home.store.folder);
    await home.ok("install", "tool");
    home.declare("packages: {tool: '2'}");
    const asset = (name) => ({
      url: home.server.serve(`/${name}`, bodyOf(name)),
      sha256: sha256(bodyOf(name)),
    });
    const releases = { "2.0.0": { any: asset("general"), "x86-windows": asset("rare") } };
    home.server.serve("/general.minisig", signer.sign(bodyOf("general")));

    await home.publish(pkg("tool", { releases }));
    expect(await home.fails("lock")).toContain("the signer of tool has changed");
    await home.publish(pkg("tool", { releases, provenance: [signer.rule] }));
    expect(await home.fails("lock")).toContain("cannot lock tool 2.0.0 for x86-windows");
    home.server.serve("/rare.minisig", signer.sign(bodyOf("rare")));
    await home.ok("lock");
    expect(home.read("clyde.lock").split(signer.key)).toHaveLength(3);
  });
});
