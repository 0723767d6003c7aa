import { defineConfig } from "vitest/config";

const PROXY_VARIABLES = ["https_proxy", "http_proxy", "no_proxy"].flatMap((name) => [
  name,
  name.toUpperCase(),
]);

export default defineConfig({
  test: {
    include: ["{packages,connectors,examples,scripts}/**/*.test.ts"],
    // Most tests wait on child processes and loopback servers, so more workers than cores pays.
    maxWorkers: 4,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: "scripts/test-scratch.ts",
    // Stand-ins are on loopback, which the proxy of whoever runs the tests cannot reach.
    env: {
      METADATA_SERVER_DETECTION: "none",
      ...Object.fromEntries(PROXY_VARIABLES.map((name) => [name, ""])),
    },
  },
});
