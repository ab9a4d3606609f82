import { join } from "node:path";
import type { Context } from "../context/context.js";
import { writeAtomically } from "../system/files.js";
import { quoteForSh } from "./quote.js";

export function writeActivationScripts({ home }: Context): void {
  const script = `export CLYDE_HOME=${quoteForSh(home.root)}
export CLYDE_INST_DIR=${quoteForSh(home.prefix)}
case ":\${PATH-}:" in *":$CLYDE_INST_DIR/bin:"*) ;; *) export PATH="$CLYDE_INST_DIR/bin\${PATH:+:$PATH}" ;; esac
`;
  writeAtomically(join(home.scripts, "activate.sh"), script);
}

export function activationAdvice({ home }: Context): string {
  return `To use its tools, run this line and add it to your shell's start-up file:\n\n  . ${quoteForSh(join(home.scripts, "activate.sh"))}\n`;
}
