import { defineSource } from "@gapless/core";
import { accountId, connect } from "./client.ts";
import { Config } from "./config.ts";
import { tickets } from "./streams/tickets.ts";

export const source: ReturnType<typeof defineSource> = defineSource({
  config: Config,
  documentationUrl: "{{documentation}}",
  connect,
  check: accountId,
  account: accountId,
  streams: [tickets],
  suggestedStreams: ["tickets"],
});
