/** Locks record it, so a change to the rules that alters what an asset installs needs a new number. */
export const INFERENCE_VERSION = 2;
