import type { Context } from "../../context/context.js";
import { escapeRegexp } from "../../package/provenance.js";
import { fetchEvidence } from "../../provenance/fetch-evidence.js";
import { certificateOf, type Holder, holderOf } from "../../provenance/sigstore/certificate.js";
import { bundleOf, documentsIn } from "../../provenance/sigstore/read-bundles.js";
import { attestationsOf } from "../../sources/attestations.js";
import { messageOf } from "../../system/error.js";
import type { Download } from "../download-assets.js";
import { type Publication, type RuleText, withVersionVariable } from "./publication.js";

const BUNDLE_ENDINGS = [".sigstore.json", ".sigstore", ".cosign.bundle", ".bundle"];
const CHECKSUM_FILE = /check-?sums?|sha-?(256|512)|shasums/i;

/** A file that may be signed: the asset, or a checksum file. */
interface Target {
  /** The rule's fields for the file with this ending, and where that is; `undefined` if there is none. */
  beside(ending: string): { written: string; url: string } | undefined;
  checksums?: string;
}

/** Rules for the signatures that an asset seems to have. They say what the signatures claim, and are not verified. */
export async function proposeRules(
  context: Context,
  asset: Download,
  version: string,
  publication: Publication,
): Promise<RuleText[]> {
  const proposer = new Proposer(context, asset, version, publication);
  const [own, ...lists] = proposer.targets() as [Target, ...Target[]];
  const rules = [await proposer.attestation(), await proposer.slsa()];
  for (const kind of ["sigstore", "minisign"] as const) {
    let rule = await proposer[kind](own);
    for (const list of lists) rule ??= await proposer[kind](list);
    rules.push(rule);
  }
  return rules.filter((rule) => rule !== undefined);
}

class Proposer {
  constructor(
    private readonly context: Context,
    private readonly asset: Download,
    private readonly version: string,
    private readonly publication: Publication,
  ) {}

  targets(): Target[] {
    const { files } = this.publication;
    const { url } = this.asset;
    // With no list of files, only the commonest name is tried.
    if (!files) {
      const guess = { written: "${url}.sigstore.json", url: `${url}.sigstore.json` };
      const canGuess = /^(https?|file):[^?#]*$/.test(url);
      return [{ beside: (ending) => (canGuess && ending === ".sigstore.json" ? guess : undefined) }];
    }
    const besideOf = (name: string | undefined) => (ending: string) => {
      const file = files.find((other) => other.name === `${name}${ending}`);
      return file && { written: this.placeOf(file.url), url: file.url };
    };
    const lists = files.filter(({ name }) => CHECKSUM_FILE.test(name));
    return [
      { beside: besideOf(files.find((file) => file.url === url)?.name) },
      ...lists.map((list) => ({ beside: besideOf(list.name), checksums: this.placeOf(list.url) })),
    ];
  }

  async attestation(): Promise<RuleText | undefined> {
    const { project } = this.publication;
    if (project?.kind !== "github") return undefined;
    const holder = await this.holderIn(() => attestationsOf(this.context, project.path, this.asset.sha256));
    const workflow = holder && /^https:\/\/github\.com\/([^@]+)@/.exec(holder.identity)?.[1];
    return workflow
      ? { kind: "github-attestation", repository: project.path, signer_workflow: workflow }
      : undefined;
  }

  async slsa(): Promise<RuleText | undefined> {
    const { project, files = [] } = this.publication;
    const statements = files.filter(({ name }) => name.endsWith(".intoto.jsonl"));
    const file = statements.find(({ url }) => url.startsWith(this.asset.url)) ?? statements[0];
    if (!file || project?.kind !== "github") return undefined;
    return { kind: "slsa", bundle: this.placeOf(file.url), repository: project.path };
  }

  async sigstore({ beside, checksums }: Target): Promise<RuleText | undefined> {
    const bundle = BUNDLE_ENDINGS.map(beside).find(Boolean);
    const holder =
      bundle && (await this.holderIn(async () => documentsIn(await fetchEvidence(this.context, bundle.url))));
    if (!bundle || !holder) return undefined;
    const { identity, issuer, repository: built = "" } = holder;
    const [, workflow] = /^(https:.+@)[0-9a-f]{40}$/.exec(identity) ?? [];
    // Anyone can have a shared workflow sign, so its identity alone says little.
    const [, repository] =
      (!identity.startsWith(`${built}/`) && /^https:\/\/github\.com\/(.+)/.exec(built)) || [];
    return {
      kind: "sigstore",
      bundle: bundle.written,
      ...(workflow
        ? { identity_regexp: `^${escapeRegexp(workflow)}` }
        : { identity: this.general(identity) }),
      issuer,
      ...(repository && { repository }),
      ...(checksums && { checksums }),
    };
  }

  async minisign({ beside, checksums }: Target): Promise<RuleText | undefined> {
    const signature = beside(".minisig");
    if (!signature) return undefined;
    for (const { url } of this.publication.files?.filter(({ name }) => name.endsWith(".pub")) ?? []) {
      const [key] = /^RW\S{54}(?=\s*$)/m.exec((await fetchEvidence(this.context, url)).toString()) ?? [];
      if (key)
        return { kind: "minisign", signature: signature.written, key, ...(checksums && { checksums }) };
    }
    const message = `${this.version} has minisign signatures but not their key; take it from the project's site, and add under \`provenance\`: {kind: minisign, signature: "${signature.written}", key: KEY${checksums ? `, checksums: "${checksums}"` : ""}}`;
    this.context.report({ type: "warning", message });
    return undefined;
  }

  /** The first certificate that a workflow or a person holds. Nothing was promised, so a failure is no error. */
  private async holderIn(read: () => Promise<unknown[]>): Promise<Holder | undefined> {
    try {
      const holders = (await read()).map((document) => holderOf(certificateOf(bundleOf(document))));
      return holders.find(({ issuer }) => issuer !== "");
    } catch (error) {
      this.context.signal?.throwIfAborted();
      this.context.report({ type: "detail", message: `looking for a signature: ${messageOf(error)}` });
      return undefined;
    }
  }

  /** A URL as it serves every release. */
  private placeOf(url: string): string {
    if (url.startsWith(`${this.asset.url}.`)) return `\${url}${url.slice(this.asset.url.length)}`;
    const folder = this.asset.url.replace(/[^/]*$/, "");
    return this.general(url.startsWith(folder) ? url.slice(folder.length) : url);
  }

  private general(text: string): string {
    return withVersionVariable(text, this.version);
  }
}
