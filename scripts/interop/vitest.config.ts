import { defineConfig } from "vitest/config";

const MINUTES = 60_000;

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.interop.ts"],
    // Files share the tools that they install, so one runs at a time.
    fileParallelism: false,
    testTimeout: 5 * MINUTES,
    hookTimeout: 15 * MINUTES,
    env: { METADATA_SERVER_DETECTION: "none" },
  },
});
