import * as v from "valibot";
import { Mismatch, type SignedSubject } from "../subject.js";

export const IN_TOTO = "application/vnd.in-toto+json";

const statement = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    subject: v.array(v.object({ digest: v.optional(v.object({ sha256: v.optional(v.string()) })) })),
    predicateType: v.string(),
  }),
);

/** The type of an in-toto statement, which must be about the subject. Sigstore's library leaves that to its caller. */
export function predicateTypeOf(payload: Buffer, { sha256 }: SignedSubject): string {
  const { success, output } = v.safeParse(statement, payload.toString());
  if (!success) throw new Mismatch("a signed message that is no in-toto statement");
  const digests = output.subject.flatMap(({ digest }) => digest?.sha256?.toLowerCase() ?? []);
  if (digests.includes(sha256)) return output.predicateType;
  const others = digests.length === 1 ? `sha256 ${digests[0]}` : `${digests.length} other files`;
  throw new Mismatch(`a statement about ${others}, not about this file (sha256 ${sha256})`);
}
