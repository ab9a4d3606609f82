/** A URL fit to store or print: a package file may have a login in it. */
export function withoutLogin(url: string): string {
  return url.replace(/^(https?:\/\/)[^/?#]*@/i, "$1");
}
