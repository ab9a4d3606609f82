import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A loopback server that stops when the test ends. A route is a body, or a request handler. */
export async function startServer() {
  const routes = new Map();
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ path: request.url, headers: request.headers });
    const route = routes.get(request.url) ?? routes.get(request.url.replace(/\?.*/, ""));
    if (typeof route === "function") route(request, response);
    else if (route === undefined) response.writeHead(404).end("not found");
    else response.writeHead(200, { "content-length": Buffer.byteLength(route) }).end(route);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    routes,
    requests,
    /** Gives the route's URL. */
    serve(path, route) {
      routes.set(path, route);
      return url + path;
    },
  };
}
