// The real tarballs on which mapping inference is tested.
import { packed, TOOLS } from "../test/bench/real-tools.mjs";

for (const [, spec] of TOOLS) console.log(packed(spec));
