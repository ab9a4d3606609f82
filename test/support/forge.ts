import { startServer } from "./server.js";
import { sha256 } from "./tarball.js";

const API_PATHS = { github: "/api/v3", gitlab: "/api/v4", forgejo: "/api/v1" };

/**
 * A loopback forge that answers as the documentation of "github", "gitlab" or "forgejo" says. Pass `env` to clyde.
 * Options: `server`, to share one, and `pageSize`, the most releases it gives at once.
 */
export async function startForge(kind = "github", { server, pageSize = 100 } = {}) {
  return new FakeForge(kind, server ?? (await startServer()), pageSize);
}

class FakeForge {
  #repositories = new Map();
  #lastId = 0;
  /** Set to `{status, headers, body}` to answer every API request so, or to a function of the request that may give one. */
  refusal = undefined;
  /** As an Enterprise server in private mode, answer a browser's link with the login page. */
  privateMode = false;

  constructor(kind, server, pageSize) {
    Object.assign(this, { kind, server, pageSize, api: API_PATHS[kind] });
    const services = kind === "forgejo" ? ["FORGEJO", "CODEBERG"] : [kind.toUpperCase()];
    this.env = Object.fromEntries(services.map((name) => [`CLYDE_${name}_API_URL`, server.url + this.api]));
    // A test home points GitHub's API at its server, which another forge's addresses would then seem to be of.
    this.env.CLYDE_GITHUB_API_URL ??= `${server.url.replace("127.0.0.1", "localhost")}/no-forge`;
  }

  /** Fields: `description`, `homepage`, `license`, `tags` that have no release, and `token`, which makes it private. */
  repository(path, fields = {}) {
    const repository = { path, releases: [], ...this.#repositories.get(path), ...fields };
    this.#repositories.set(path, repository);
    this.#serveApi(this.#rootOf(path), repository, () => ({ body: this.#repositoryJson(repository) }));
    this.#serveApi(`${this.#rootOf(path)}/releases`, repository, (url) =>
      this.#page(repository.releases, url, (release) => this.#releaseJson(release)),
    );
    const tags = `${this.#rootOf(path)}${this.kind === "gitlab" ? "/repository" : ""}/tags`;
    this.#serveApi(tags, repository, (url) =>
      this.#page([...(repository.tags ?? []), ...repository.releases.map(({ tag }) => tag)], url, (name) => ({
        name,
      })),
    );
    return this;
  }

  /**
   * Publishes `assets`, file name to content, as the latest release. Options: `publishedAt`, `draft`, `prerelease`,
   * `uploadedAt`, file name to a later date,
   * and `digests`, which only GitHub gives: false for none, or file name to a wrong one.
   */
  release(path, tag, assets, { publishedAt = "2020-01-02T03:04:05Z", ...options } = {}) {
    if (!this.#repositories.has(path)) this.repository(path);
    const repository = this.#repositories.get(path);
    const files = Object.entries(assets).map(([name, body]) => this.#serveAsset(repository, tag, name, body));
    const others = repository.releases.filter((release) => release.tag !== tag);
    repository.releases.splice(0, Infinity, { tag, publishedAt, files, ...options }, ...others);
    const [release] = repository.releases;
    const byTag = `${this.#rootOf(path)}/releases/${this.kind === "gitlab" ? "" : "tags/"}${encodeURIComponent(tag)}`;
    this.#serveApi(byTag, repository, () => ({ body: this.#releaseJson(release) }));
    return this;
  }

  /** The names of the files that were downloaded, in order. */
  downloads = [];

  #rootOf(path) {
    return this.kind === "gitlab"
      ? `${this.api}/projects/${encodeURIComponent(path)}`
      : `${this.api}/repos/${path}`;
  }

  #mayRead({ path }, { headers }) {
    const { token } = this.#repositories.get(path);
    return (
      !token ||
      [
        `Bearer ${token}`,
        `token ${token}`,
        ...(this.kind === "gitlab" ? [] : [`Basic ${btoa(`me:${token}`)}`]),
      ].includes(headers.authorization) ||
      headers["private-token"] === token
    );
  }

  #serveApi(route, repository, answer) {
    this.server.serve(route, (request, response) => {
      const missing = { status: 404, body: { message: "Not Found" } };
      const url = new URL(request.url, this.server.url);
      const refusal = typeof this.refusal === "function" ? this.refusal(request) : this.refusal;
      const {
        status = 200,
        headers,
        body = {},
      } = refusal ?? (this.#mayRead(repository, request) ? answer(url) : missing);
      const text = typeof body === "string" ? body : JSON.stringify(body);
      const etag = `"${sha256(text)}"`;
      if (status === 200 && request.headers["if-none-match"] === etag) response.writeHead(304).end();
      else response.writeHead(status, { "content-type": "application/json", etag, ...headers }).end(text);
    });
  }

  #serveAsset(repository, tag, name, body) {
    const id = ++this.#lastId;
    const root = this.#rootOf(repository.path);
    const serve = (route, isAllowed) =>
      this.server.serve(route, (request, response) => {
        if (!isAllowed(request)) return response.writeHead(404).end("Not Found");
        if (this.privateMode && !route.startsWith(this.api)) return response.end("<!DOCTYPE html>Sign in");
        this.downloads.push(name);
        response.writeHead(200, { "content-length": Buffer.byteLength(body) }).end(body);
      });
    const withToken = (request) => this.#mayRead(repository, request);
    const inBrowser = () => !this.#repositories.get(repository.path).token;
    const file = encodeURIComponent(name);
    if (this.kind === "gitlab") {
      const upload = `/uploads/${String(id).padStart(32, "0")}/${file}`;
      serve(root + upload, withToken);
      return { id, name, body, url: serve(`/${repository.path}${upload}`, inBrowser) };
    }
    const download = `/${repository.path}/releases/download/${encodeURIComponent(tag)}/${file}`;
    if (this.kind === "forgejo") return { id, name, body, url: serve(download, withToken) };
    const asBinary = (request) => withToken(request) && request.headers.accept === "application/octet-stream";
    return {
      id,
      name,
      body,
      url: serve(download, inBrowser),
      apiUrl: serve(`${root}/releases/assets/${id}`, asBinary),
    };
  }

  #page(items, url, toJson) {
    const asked = url.searchParams.get(this.kind === "forgejo" ? "limit" : "per_page") ?? 30;
    const size = Math.min(Number(asked), this.pageSize);
    const page = Number(url.searchParams.get("page") ?? 1);
    url.searchParams.set("page", page + 1);
    return {
      headers: page * size < items.length ? { link: `<${url}>; rel="next"` } : {},
      body: items.slice((page - 1) * size, page * size).map(toJson),
    };
  }

  #releaseJson({
    tag,
    publishedAt,
    files,
    uploadedAt = {},
    draft = false,
    prerelease = false,
    digests = {},
  }) {
    const common = { tag_name: tag, name: tag, created_at: "2019-01-01T00:00:00Z" };
    if (this.kind === "gitlab") {
      const links = files.map(({ id, name, url }) => ({
        id,
        name,
        url,
        direct_asset_url: url,
        link_type: "other",
      }));
      return { ...common, released_at: publishedAt, upcoming_release: draft, assets: { sources: [], links } };
    }
    const assets = files.map(({ id, name, body, url, apiUrl }) => ({
      id,
      name,
      size: Buffer.byteLength(body),
      browser_download_url: url,
      created_at: uploadedAt[name] ?? publishedAt,
      ...(this.kind === "github" && {
        url: apiUrl,
        state: "uploaded",
        digest: digests ? `sha256:${digests[name] ?? sha256(body)}` : null,
      }),
    }));
    return { ...common, draft, prerelease, published_at: draft ? null : publishedAt, assets };
  }

  #repositoryJson({ path, description = null, homepage = null, license, token }) {
    const url = `${this.server.url}/${path}`;
    return {
      github: {
        description,
        homepage,
        html_url: url,
        private: !!token,
        license: license ? { spdx_id: license } : null,
      },
      gitlab: {
        description,
        web_url: url,
        visibility: token ? "private" : "public",
        license: license ? { key: license.toLowerCase() } : null,
      },
      forgejo: {
        description,
        website: homepage,
        html_url: url,
        private: !!token,
        licenses: license ? [license] : null,
      },
    }[this.kind];
  }
}
