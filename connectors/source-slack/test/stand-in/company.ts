// The demo's workspace: two years of a small company's talk, and a last day on which a customer has trouble.
import { type Random, seeded } from "@gapless/testkit";
import { barChart } from "./chart.ts";
import { populate } from "./lifelike.ts";
import type { Conversation, StoredMessage, Workspace } from "./workspace.ts";

const MINUTE_MS = 60_000;
/** The demo's mailbox has the same people, under the same addresses. */
const TEAMS = ["Support", "Engineer", "Sales", "Designer"];
const TOPICS = [
  "the billing export",
  "search",
  "the sign-up page",
  "the mobile app",
  "the status page",
  "single sign-on",
  "the weekly report",
  "onboarding",
];
const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"];
/** A word in capitals is filled in. */
const TALK: Record<string, string[]> = {
  general: [
    "The all-hands moves to DAY. We will talk about TOPIC.",
    "Thanks to PERSON for all the work on TOPIC :clap:",
    "I am out on DAY, and PERSON covers for me.",
    "My notes on TOPIC are in the <https://wiki.example.com/notes/NUMBER|wiki>.",
    "Does anyone have ten minutes on DAY to look at TOPIC with me?",
    "We passed NUMBER sign-ups this week :tada:",
  ],
  engineering: [
    "<https://git.example.com/pulls/NUMBER|Change NUMBER> speeds up TOPIC. PERSON, can you review it?",
    "The tests of TOPIC are green again. It was a stale cache.",
    "I get `timeout after 30 s` from TOPIC on staging. Looking into it.",
    "PERSON and I will pair on TOPIC on DAY.",
  ],
  support: [
    "Ticket NUMBER is about TOPIC. I have sent them the guide.",
    "PERSON, is it known that TOPIC is slow in the mornings?",
    "Closed <https://help.example.com/tickets/NUMBER|ticket NUMBER>. They are happy with TOPIC now :white_check_mark:",
    "Two more questions on TOPIC today. I will update the help page by DAY.",
  ],
  releases: [
    "Build NUMBER is live, with fixes to TOPIC :rocket:",
    "Build NUMBER waits until DAY, for a last look at TOPIC.",
  ],
  design: [
    "New sketches for TOPIC are <https://design.example.com/NUMBER|here>.",
    "PERSON, could TOPIC do with one step fewer?",
  ],
  random: [
    "Lunch on DAY? PERSON knows a place :ramen:",
    "There is cake in the kitchen, thanks to PERSON :cake:",
  ],
};

export class Company {
  readonly #workspace: Workspace;
  readonly #random: Random = seeded(2);
  readonly #channels: Map<string, Conversation>;
  readonly #estimate: StoredMessage;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    const channels = populate(workspace, { messages: 9000, threaded: 0.03 });
    this.#channels = new Map(channels.map((channel) => [channel.name, channel]));
    for (const [index, user] of workspace.users.entries()) {
      const real_name = `${TEAMS[index % TEAMS.length]} ${Math.floor(index / TEAMS.length) + 1}`;
      const name = real_name.toLowerCase().replace(" ", "");
      Object.assign(user, { name, profile: { real_name, display_name: name, email: `${name}@example.com` } });
    }
    for (const channel of channels)
      for (const message of channel.everything())
        Object.assign(message, { text: this.#sentence(channel.name), blocks: undefined });
    this.#estimate = this.#lastDay();
  }

  /** Fills #general up to now, and corrects a message that has been synced. */
  talk(posts: number): void {
    for (let left = posts; left > 0; left--)
      this.#channel("general").post(this.#sentence("general"), Date.now() - left * 100_000, {
        user: this.#anyone(),
      });
    this.#channel("support").edit(this.#estimate, this.#estimate.text.replace("tomorrow", "*today*"));
  }

  #lastDay(): StoredMessage {
    const [support1, engineer1, sales1, , support2, engineer2] = this.#workspace.users.map(({ id }) => id);
    const [support, engineering, releases] = ["support", "engineering", "releases"].map((name) =>
      this.#channel(name),
    );
    const ago = (minutes: number): number => Date.now() - minutes * MINUTE_MS;
    const by = (user: string, reactions: Record<string, number> = {}) => ({
      user,
      reactions: Object.entries(reactions).map(([name, count]) => ({ name, count })),
    });

    const report = support.post(
      `*Example Freight* says that their billing export has timed out three nights in a row, and they close their books this week. <!subteam^S0000000001|@oncall> can you take a look? <https://help.example.com/tickets/4821|Ticket 4821>`,
      ago(310),
      by(support1, { eyes: 3 }),
    );
    support.reply(report, "On it. Do you know how large their export is?", ago(304), by(engineer1));
    support.reply(
      report,
      "About 410,000 rows, since they added the northern depots.",
      ago(299),
      by(support1),
    );
    support.reply(
      report,
      `That is it: we build the whole file in memory. More in <#${engineering.id}>.`,
      ago(281),
      by(engineer1, { "+1": 2 }),
    );
    const chart = this.#workspace.addFile(
      "export-seconds.png",
      ago(262),
      barChart([8, 9, 8, 10, 9, 11, 10, 12, 11, 30, 30, 30]),
    );
    Object.assign(this.#workspace.share(chart, support, ago(262)), by(engineer1), {
      text: "Seconds for each nightly export. The last three ran into `EXPORT_TIMEOUT`.",
    });
    const fix = engineering.post(
      `<@${engineer2}> this streams the export for Example Freight, and takes 4 s on their data:\n\`\`\`for await (const rows of invoices.pages(5000)) {\n  await file.write(toCsv(rows));\n}\`\`\``,
      ago(190),
      by(engineer1, { rocket: 2 }),
    );
    engineering.reply(
      fix,
      "Looks right. I added a test with a million rows, and approved it.",
      ago(171),
      by(engineer2),
    );
    const estimate = support.post(
      `The fix is in review, and ships tomorrow. <@${support1}> you can tell them.`,
      ago(165),
      by(engineer1),
    );
    support.post(
      "Good timing. Their renewal call is next week, and this was their one open point.",
      ago(150),
      by(sales1),
    );
    releases.post(
      "Build 912 is live: large billing exports no longer time out :rocket:",
      ago(70),
      by(engineer2),
    );
    support.post(
      "Example Freight just wrote back:\n&gt; The export arrived in seconds, and the totals match. Thank you all!",
      ago(25),
      by(support1, { tada: 5, raised_hands: 2 }),
    );
    support.post(
      "I have added a note on large exports to the <https://help.example.com/exports|help page>.",
      ago(12),
      by(support2),
    );
    return estimate;
  }

  #channel(name: string): Conversation {
    return this.#channels.get(name) as Conversation;
  }

  #anyone(): string {
    return this.#random.pick(this.#workspace.users).id;
  }

  #sentence(channel: string): string {
    const random = this.#random;
    const words: Record<string, string> = {
      TOPIC: random.pick(TOPICS),
      DAY: random.pick(DAYS),
      PERSON: `<@${this.#anyone()}>`,
      NUMBER: String(100 + random.below(800)),
    };
    return random
      .pick(TALK[channel] ?? [])
      .replace(/TOPIC|DAY|PERSON|NUMBER/g, (word) => words[word] ?? word);
  }
}
