import { ClydeError } from "../../../system/error.js";
import { publicUrl } from "../../../system/public-url.js";

const HINTS: readonly (readonly [symptom: RegExp, hint: string])[] = [
  [
    /Host key verification failed/,
    "clyde never prompts: connect once with ssh to check and accept the host's key",
  ],
  [/Permission denied \(/, "clyde never prompts: load your key with `ssh-add`, and check that it has access"],
  [
    /could not read (Username|Password)|Authentication failed/,
    "check the URL; clyde never prompts, so a private store needs a git credential helper or an ssh URL",
  ],
  [
    /couldn't find remote ref|Remote branch .* not found|not our ref/,
    "check the store's ref; `clyde store add NAME URL --ref REF` sets another",
  ],
  [/No space left on device/, "free some disk space, then try again"],
  [
    /not a git repository \(or any|bad object|corrupt|index file smaller/,
    "the checkout is damaged: move it aside (`clyde store list --json` has its path) and run `clyde update`",
  ],
];

const NOISE =
  /^(remote: )?(Cloning into|Enumerating|Counting|Compressing|Receiving|Resolving|Total|warning:|hint:|Please make sure|and the repository exists)|askpass response from 'false'/;

/** It has no `cause`, because git's own words may hold a credential. */
export function gitFailure(output: string): ClydeError {
  if (/spawn git (ENOENT|EACCES)/.test(output)) {
    return new ClydeError("unsupported", "git is not installed", {
      hint: "install git with your system's package manager, and put it on PATH",
    });
  }
  const lines = publicUrl(output, "drop")
    .replace(/^Error: /, "")
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== "" && !NOISE.test(line))
    .map((line) => line.trim().replace(/^(fatal|error): /, ""));
  return new ClydeError("store", [...new Set(lines)].slice(-6).join("\n  ") || "git stopped midway", {
    hint:
      HINTS.find(([symptom]) => symptom.test(output))?.[1] ??
      "check the store's URL, your connection and your git credentials",
  });
}

export function silenceError(seconds: number): ClydeError {
  return new ClydeError("network", `git was silent for ${seconds} s`, {
    hint: "check your connection, and that no program is waiting for a login; CLYDE_TIMEOUT_SECONDS sets the wait",
  });
}
