import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:https";
import { connect } from "node:net";
import { delimiter, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { startProcess } from "./process.js";
import { scratchFolder } from "./scratch.js";

/** The path of a server program. An ordinary user's PATH lacks the folder that Debian keeps some in. */
export function findDaemon(name) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Runs a server program until the test ends, and waits until it listens on this loopback port. */
export async function startDaemon(program, args, port) {
  const daemon = startProcess(program, args);
  onTestFinished(async () => {
    daemon.child.kill("SIGKILL");
    await daemon.result;
  });
  const knock = () =>
    new Promise((resolve, reject) => {
      const socket = connect(port, "127.0.0.1", () => resolve(socket.destroy()));
      socket.on("error", () => reject(new Error(`${program} does not listen: ${daemon.output.stderr}`)));
    });
  await vi.waitFor(knock, { timeout: 30_000 });
  return daemon;
}

/** Serves a test server's routes over TLS too. `certificate` is the file that a client must trust. */
export async function startTlsServer({ routes }, { names = "DNS:localhost" } = {}) {
  const folder = scratchFolder();
  const [key, certificate] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test";
  const files = ["-keyout", key, "-out", certificate, "-addext", `subjectAltName=${names}`];
  execFileSync("openssl", [...request.split(" "), ...files], { stdio: "pipe" });
  const requests = [];
  const server = createServer(
    { key: readFileSync(key), cert: readFileSync(certificate) },
    (request, response) => {
      requests.push({ path: request.url, headers: request.headers });
      const route = routes.get(request.url);
      if (typeof route === "function") route(request, response);
      else response.writeHead(route === undefined ? 404 : 200).end(route);
    },
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address();
  return { url: `https://localhost:${port}`, port, certificate, requests, server };
}
