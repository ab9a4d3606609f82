import { ClydeError } from "../system/error.js";

export function isAssetUrl(url: string): boolean {
  if (url.startsWith("npm:")) return /^npm:(@\w[\w.-]*\/)?\w[\w.-]*@\d+\.\d+\.\d+[\w.+-]*$/.test(url);
  return /^(https?:\/\/|file:\/)\P{Cc}+$/iu.test(url) && URL.canParse(url);
}

/** For a URL that is about to be written into a package file. */
export function checkAssetUrl(url: string): string {
  if (!isAssetUrl(url)) {
    throw new ClydeError("usage", `"${url}" is not the URL of an asset`, {
      hint: "give an http, https or file URL, or npm:PACKAGE@VERSION",
    });
  }
  const { host, username, password } = new URL(url);
  if (!username && !password) return url;
  throw new ClydeError(
    "usage",
    `the URL for ${host} holds credentials, which the package file would publish`,
    {
      hint: "leave them out, and name a token for that origin in the `auth` setting",
    },
  );
}
