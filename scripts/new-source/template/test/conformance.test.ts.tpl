import { conformance } from "@gapless/testkit/conformance";
import { startService } from "./stand-in/index.ts";

conformance({
  connector: "source-{{name}}",
  start: startService,
  refusedConfig: () => ({ api_token: "a-wrong-token" }),
});
