import { epochClock, field, Refusal, type Stream, timeline } from "@gapless/core";
import * as z from "zod";
import { Identified } from "../api.ts";
import type { Slack } from "../client.ts";
import { userFields } from "../records/user.ts";
import { AUTHORED_STREAMS, type Author, periodOf } from "../sightings.ts";

const AuthorRecord = field.object({
  ...userFields,
  ...field.each(field.text, "app_id user_id"),
  icons: field.json,
  is_partial: field.flag,
  seen_at: field.timestamp,
});
type Row = z.input<typeof AuthorRecord>;

const UserAnswer = z.object({ user: Identified });
const BotAnswer = z.object({ bot: Identified });

export const authors: Stream<Slack> = timeline({
  name: "authors",
  description:
    "The authors whom `users` lacks: people from other organisations in Slack Connect, and bots by `bot_id`.",
  record: AuthorRecord,
  primaryKey: ["id"],
  cursorField: "seen_at",
  clock: epochClock(1000),
  pageSize: 100,
  async partitions(slack: Slack) {
    const { context, sightings } = slack;
    if (!AUTHORED_STREAMS.some((stream) => context.isSelected(stream)))
      context.warn(
        "authors names those who wrote what is synced. Select channel_messages, threads or files with it.",
      );
    sightings.leaveOut(await slack.people());
    await slack.waitAtMost(Infinity, context.ended(AUTHORED_STREAMS));
    // Backfill meets authors who wrote long ago, and listing them all costs no request.
    return [{ id: "authors", name: "the outside authors", relist: "always" as const }];
  },
  page: async (slack: Slack) => ({ items: slack.sightings.authors(), end: true }),
  position: ({ seconds }: Author) => BigInt(seconds),
  key: ({ id }) => id,
  version: ({ seconds }) => String(periodOf(seconds)),
  nameOf: ({ id }) => `author ${id}`,
  find: async (slack, _partition, id) => slack.sightings.author(id),
  size: () => 1,
  records: async (author, { service }) => [
    {
      ...(await describe(service, author)),
      id: author.id,
      seen_at: new Date(author.seconds * 1000).toISOString(),
    },
  ],
});

async function describe({ api, config, context }: Slack, { id, name }: Author): Promise<Row> {
  const isBot = id.startsWith("B");
  try {
    if (!isBot) return (await api.call("users.info", { user: id, include_locale: true }, UserAnswer)).user;
    const { bot } = await api.call("bots.info", { bot: id, team_id: config.team_id }, BotAnswer);
    return { ...bot, is_bot: true };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    context.warn(
      "Slack withholds the details of some authors. Their records in authors have is_partial set, and only the name that a message gave.",
    );
    return { name, is_bot: isBot, is_partial: true };
  }
}
