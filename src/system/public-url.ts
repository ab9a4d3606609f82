/** A login as a URL's grammar has it. */
const LOGIN = /^([a-z][a-z+]*:\/\/)([^/?#]*)@/gi;
/** In any text, also with a "/" that nobody escaped in the password, or with no scheme. */
const LOOSE_LOGIN = /(\b[a-z][a-z+]*:\/\/|^(?!npm:|\S*:\/\/)(?=[^@\s]*:))([^/\s:[]*:(?!\d+\/)\S*|[^/\s]*)@/gi;

/**
 * A URL, or a text with URLs in it, fit to print or store. Over HTTP even a user name may be a token; over ssh it is
 * part of the address. A query may be a secret too, but a URL that will be fetched again must keep it.
 */
export function publicUrl(url: string | URL, query: "hide" | "drop" | "keep" = "hide"): string {
  const text = String(url);
  const isExact = query === "keep" || (query === "hide" && URL.canParse(text) && new URL(text).host !== "");
  const clean = text.replace(isExact ? LOGIN : LOOSE_LOGIN, (_, scheme: string, user: string) =>
    /ssh/i.test(scheme) ? `${scheme}${user.replace(/:.*/, "")}@` : scheme,
  );
  if (query === "hide") return clean.replace(/#.*/s, "").replace(/\?.*/s, "?...");
  return query === "drop" ? clean.replace(/(\bhttps?:\/\/[^\s?']*)\?[^\s']*/gi, "$1") : clean;
}
