import { defineConfig } from "vitest/config";
import { testSettings } from "./packages/testkit/src/vitest-settings.ts";

export default defineConfig({
  test: {
    ...testSettings,
    include: ["{packages,connectors,examples,scripts}/**/*.test.ts"],
    // Most tests wait on child processes and loopback servers, so more workers than cores pays.
    maxWorkers: 4,
  },
});
