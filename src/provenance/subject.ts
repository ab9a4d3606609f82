import { ClydeError } from "../system/error.js";

/** What a signature must be about: an asset, or the checksum file that lists it. */
export interface SignedSubject {
  sha256: string;
  /** Only some signatures need more than the digest, and for an asset this may cost a download. */
  content(): Promise<Buffer>;
}

/** What was found in place of the expected signature, as a phrase that follows "found". */
export class Mismatch extends Error {}

/** A signature that may be good, but that cannot be checked here. The message says which form it has. */
export class Uncheckable extends Error {}

/** The first candidate that passes. Failing that, a refusal tells more than a form that cannot be checked. */
export async function firstThatHolds<Candidate, Result>(
  candidates: readonly Candidate[],
  check: (candidate: Candidate) => Promise<Result>,
): Promise<Result> {
  const errors: Error[] = [];
  for (const candidate of candidates) {
    try {
      return await check(candidate);
    } catch (error) {
      if (!(error instanceof Mismatch || error instanceof Uncheckable || error instanceof ClydeError))
        throw error;
      errors.push(error);
    }
  }
  const found = new Set(errors.filter((error) => error instanceof Mismatch).map(({ message }) => message));
  throw (
    errors.find((error) => error instanceof ClydeError) ??
    (found.size > 0 ? new Mismatch([...found].join("; and ")) : (errors[0] ?? new Mismatch("no signature")))
  );
}
