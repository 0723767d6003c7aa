import { extname, join } from "node:path";
import type { TestUserConfig } from "vitest/config";

const PROXY_VARIABLES = ["https_proxy", "http_proxy", "no_proxy"].flatMap((name) => [
  name,
  name.toUpperCase(),
]);

/** What Vitest needs for tests that run connectors against stand-ins. */
export const testSettings: TestUserConfig = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  globalSetup: join(import.meta.dirname, `vitest-setup${extname(import.meta.filename)}`),
  // Stand-ins are on loopback, which the proxy of whoever runs the tests cannot reach.
  env: {
    METADATA_SERVER_DETECTION: "none",
    ...Object.fromEntries(PROXY_VARIABLES.map((name) => [name, ""])),
  },
};
