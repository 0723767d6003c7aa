import { defineConfig } from "vitest/config";
import { SlowFirst } from "./packages/testkit/src/slow-first.ts";
import { testSettings } from "./packages/testkit/src/vitest-settings.ts";

export default defineConfig({
  test: {
    ...testSettings,
    // Tests run several short programs on each core, where V8's four helper threads in each cost a tenth more.
    env: { ...testSettings.env, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} --v8-pool-size=1` },
    include: ["{packages,connectors,examples,scripts}/**/*.test.ts"],
    // Most tests wait on child processes and loopback servers, so more workers than cores pays.
    maxWorkers: 4,
    sequence: { sequencer: SlowFirst },
  },
});
