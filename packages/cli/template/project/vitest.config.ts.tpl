import { testSettings } from "@gapless/testkit/vitest";
import { defineConfig } from "vitest/config";

export default defineConfig({ test: testSettings });
