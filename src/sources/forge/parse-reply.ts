import * as v from "valibot";
import type { TextResponse } from "../../fetch/http/http.js";
import { ClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";

export function parseReply<T>(url: string, { text }: TextResponse, schema: v.GenericSchema<unknown, T>): T {
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(undefined, "it is not JSON"), schema), text, {
    abortEarly: true,
  });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const where = v.getDotPath(issue);
  throw new ClydeError(
    "network",
    `${publicUrl(url)} gave a malformed reply: ${where ? `${where}: ` : ""}${issue.message.slice(0, 200)}`,
    {
      hint: "check that this is the address of the forge's API, and that no proxy answers in its place",
    },
  );
}
