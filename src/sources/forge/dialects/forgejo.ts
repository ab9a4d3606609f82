import * as v from "valibot";
import { type DialectOf, optionalFlag, optionalText } from "./dialect.js";
import { githubAddresses, githubRelease } from "./github.js";

/** Also Codeberg and Gitea. */
export const forgejo: DialectOf = ({ apiUrl, path, webUrl }) => ({
  headers: { accept: "application/json" },
  ...githubAddresses(apiUrl, path),
  paging: { parameter: "limit", largest: 50 },
  release: githubRelease,
  repository: v.pipe(
    v.object({
      description: optionalText,
      website: optionalText,
      html_url: v.nullish(v.string(), webUrl),
      private: optionalFlag,
      licenses: v.nullish(v.array(v.string()), []),
    }),
    v.transform((repository) => ({
      description: repository.description,
      homepage: repository.website,
      url: repository.html_url,
      // Several are the licence files that were found, which does not tell how they combine.
      license: repository.licenses.length === 1 ? repository.licenses.join() : "",
      isPrivate: repository.private,
    })),
  ),
});
