import { defineConfig } from "vitest/config";
import main from "../../vitest.config.mjs";

// It writes into fixtures/, so `npm test` leaves it out.
export default defineConfig({ test: { ...main.test, include: ["test/released/freeze.ts"] } });
