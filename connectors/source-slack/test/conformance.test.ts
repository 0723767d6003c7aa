import { batchTable, conformance } from "@gapless/testkit/conformance";
import { describe } from "vitest";
import { populate, startSlack } from "./stand-in/index.ts";

const channelNamed = (workspace, wanted: string) =>
  workspace.conversations.values().find(({ name }) => name === wanted);

conformance({
  connector: "source-slack",
  batched: "channel_messages",
  async start() {
    const slack = await startSlack();
    populate(slack.workspace, { messages: 3000, threaded: 0.02 });
    slack.workspace.outsiders.set("UGUEST", { id: "UGUEST", team_id: "TOTHER", name: "guest" });
    channelNamed(slack.workspace, "design").post("Hello", Date.now() - 9 * 86_400_000, { user: "UGUEST" });
    return slack;
  },
  trials: {
    partition: ({ workspace }) => channelNamed(workspace, "support"),
    item({ workspace }) {
      const [ts] = channelNamed(workspace, "general").replies.keys();
      return {
        stream: "threads",
        id: ts,
        concerns: ({ path, body }) => path.endsWith("conversations.replies") && body.includes(ts),
      };
    },
    parent: ({ workspace }) => ({ ...channelNamed(workspace, "support"), stream: "channel_members" }),
    changes({ workspace }, count) {
      const channel = workspace.addChannel("busy");
      const messages = Array.from({ length: count }, (_, index) =>
        channel.post("Draft", Date.now() - 3_600_000 + index),
      );
      return (mark) => {
        for (const message of messages) channel.edit(message, mark);
      };
    },
  },
  refusedConfig: () => ({
    credentials: { option_title: "API Token Credentials", api_token: "xoxb-wrong-token" },
  }),
});

for (const [when, daysAgo] of [
  ["old", 30],
  ["within the look-back", 0.1],
] as const) {
  describe(`messages that are ${when}`, () => {
    batchTable({
      connector: "source-slack",
      stream: "channel_messages",
      async start() {
        const slack = await startSlack();
        const channel = slack.workspace.addChannel("general");
        const start = Date.now() - daysAgo * 86_400_000;
        const add = (number: number) =>
          BigInt(channel.post(`${number}`, start + number * 1000).ts.replace(".", ""));
        return { ...slack, add };
      },
      numberOf: (record) => Number(record.text),
    });
  });
}
