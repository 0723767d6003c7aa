import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,connectors,scripts}/**/*.test.ts"],
    // Most tests wait on child processes and loopback servers, so more workers than cores pays.
    maxWorkers: 4,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: "scripts/test-scratch.ts",
    env: { METADATA_SERVER_DETECTION: "none" },
  },
});
