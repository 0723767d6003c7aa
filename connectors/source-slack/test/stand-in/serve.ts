// The stand-in as a child process, for `gapless demo`. Each message from the parent is a count of posts to make.
import { Company } from "./company.ts";
import { startSlack } from "./index.ts";

const slack = await startSlack();
const company = new Company(slack.workspace);
// Pages of the size that Slack advises, so that a batch reaches several channels.
slack.quirks.messagesPerPage = 200;

process.on("message", (posts: number) => {
  if (posts > 0) company.talk(posts);
  process.send?.("posted");
});
process.on("disconnect", () => process.exit());
process.send?.({ url: slack.server.url, config: slack.config });
