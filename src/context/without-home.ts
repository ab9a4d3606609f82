// Imported for its effect, before env-paths. That asks for the user's folder as it loads, which throws for a
// user with neither HOME nor a passwd entry, as in many containers. An empty HOME is an answer that it accepts.
import { homedir } from "node:os";

try {
  homedir();
} catch {
  process.env.HOME = "";
}
