import { defineConfig } from "vitest/config";
import { SlowFirst } from "../../packages/testkit/src/slow-first.ts";
import { testSettings } from "../../packages/testkit/src/vitest-settings.ts";

const MINUTES = 60_000;

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.interop.ts"],
    // Most checks keep one core busy, or wait for a download.
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
    globalSetup: testSettings.globalSetup,
    // A test may have to build its tool first.
    testTimeout: 10 * MINUTES,
    hookTimeout: 15 * MINUTES,
    // A proxy may be needed to install the tools, but it cannot reach the stand-ins.
    env: {
      METADATA_SERVER_DETECTION: "none",
      no_proxy: `127.0.0.1,localhost,${process.env.no_proxy ?? process.env.NO_PROXY ?? ""}`,
    },
  },
});
