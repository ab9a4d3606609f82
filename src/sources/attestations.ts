import { uncompress } from "snappyjs";
import * as v from "valibot";
import type { Context } from "../context/context.js";
import { fetchEvidence } from "../provenance/fetch-evidence.js";
import { Mismatch } from "../provenance/subject.js";
import { messageOf } from "../system/error.js";
import { askApi } from "./forge/client.js";
import { parseForgeProject } from "./forge/project.js";

const MAX_BUNDLE_BYTES = 64 * 1024 ** 2;

const reply = v.object({
  attestations: v.nullish(
    v.array(
      v.object({
        bundle: v.nullish(v.unknown()),
        bundle_url: v.nullish(v.pipe(v.string(), v.regex(/^https?:/))),
      }),
    ),
  ),
});

/** The bundles that a repository on GitHub has for a digest. */
export async function attestationsOf(
  context: Context,
  repository: string,
  sha256: string,
): Promise<unknown[]> {
  const project = parseForgeProject(`github:${repository}`, context.host.env);
  const url = `${project.apiUrl}/repos/${project.path}/attestations/sha256:${sha256}?per_page=100`;
  const attestations = (await askApi(context, project, url, reply))?.attestations ?? [];
  return Promise.all(
    attestations.map(
      ({ bundle, bundle_url: address }) => bundle ?? (address && storedBundle(context, address)),
    ),
  );
}

/** GitHub may give only the address of a bundle, which is compressed with Snappy. */
async function storedBundle(context: Context, url: string): Promise<unknown> {
  const bytes = await fetchEvidence(context, url);
  try {
    return JSON.parse(Buffer.from(uncompress(bytes, MAX_BUNDLE_BYTES)).toString());
  } catch (error) {
    throw new Mismatch(`an attestation that cannot be read: ${messageOf(error)}`);
  }
}
