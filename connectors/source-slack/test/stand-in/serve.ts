// The stand-in as a child process, for `gapless demo`. Each message from the parent is a count of posts to make.
import { seeded } from "@gapless/testkit";
import { chatter, populate, startSlack } from "./index.ts";

const slack = await startSlack();
const [general] = populate(slack.workspace, { messages: 9000, threaded: 0.03 });
const random = seeded(2);
// Pages of the size that Slack advises, so that a batch reaches several channels.
slack.quirks.messagesPerPage = 200;

process.on("message", (posts: number) => {
  for (let left = posts; left > 0; left--) general?.post(chatter(random), Date.now() - left * 100_000);
  process.send?.("posted");
});
process.on("disconnect", () => process.exit());
process.send?.({ url: slack.server.url, config: slack.config });
