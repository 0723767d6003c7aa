import { conformance } from "@gapless/testkit/conformance";
import { populate, startNotion } from "./stand-in/index.ts";

conformance({
  connector: "source-notion",
  batched: "pages",
  async start() {
    const notion = await startNotion();
    populate(notion.workspace, 150);
    return notion;
  },
  refusedConfig: () => ({ credentials: { auth_type: "token", token: "ntn_a_wrong_token" } }),
});
