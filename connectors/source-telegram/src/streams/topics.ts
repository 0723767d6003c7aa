import { field, list, RequestFailed, type Stream } from "@gapless/core";
import type { Telegram } from "../client.ts";
import { PAGE_SIZE } from "../dialogs.ts";
import { markedId } from "../peers.ts";
import { timestamp } from "../records/values.ts";

const { each, flag, integer, object, text } = field;

export const topics: Stream<Telegram> = list({
  name: "topics",
  description: "The topics of each selected forum. A message names its topic in topic_id.",
  record: object({
    ...each(text, "chat_id title creator_id icon_emoji_id"),
    ...each(integer, "id last_message_id"),
    date: field.timestamp,
    ...each(flag, "is_closed is_pinned is_hidden"),
  }),
  primaryKey: ["chat_id", "id"],
  parents: async (telegram: Telegram) => (await telegram.chats()).filter((chat) => chat.isForum),
  pageSize: PAGE_SIZE,
  async page({ api, context }, token, chat, { size }) {
    const [offsetDate = 0, offsetId = 0, offsetTopic = 0, passed = 0] = token?.split(" ").map(Number) ?? [];
    const offsets = { offsetDate, offsetId, offsetTopic };
    const { answer, limit } = await api.page(
      `the topics of ${chat.name}`,
      size,
      ({ Api, inputPeer }, limit) =>
        new Api.messages.GetForumTopics({ peer: inputPeer(chat.peer), ...offsets, limit }),
    );
    const found = answer.topics.filter((topic) => topic.className === "ForumTopic");
    const records = found.map((topic) => ({
      chat_id: chat.id,
      id: topic.id,
      title: topic.title,
      date: timestamp(topic.date),
      creator_id: markedId(topic.fromId),
      icon_emoji_id: topic.iconEmojiId?.toString(),
      last_message_id: topic.topMessage,
      is_closed: topic.closed,
      is_pinned: topic.pinned,
      is_hidden: topic.hidden,
    }));

    const last = found.at(-1);
    const isWhole = !token && answer.topics.length >= answer.count;
    if (!last && !isWhole && answer.topics.length >= limit)
      throw new RequestFailed(
        "Telegram gave a page of deleted topics alone, so the rest cannot be asked for.",
      );
    const seen = passed + answer.topics.length;
    if (!last || isWhole || last.id === offsetTopic) {
      if (seen < answer.count)
        context.leaveOut(
          { id: chat.id, name: `some topics of ${chat.name}` },
          `Telegram lists only ${seen} of the ${answer.count} topics of ${chat.name}.`,
        );
      return { records };
    }
    // With the count in it a token never repeats, so core cannot notice a listing that goes round.
    if (seen > 2 * answer.count + PAGE_SIZE)
      throw new RequestFailed("Telegram's list of topics does not advance.");
    const top = answer.messages.find((message) => message.id === last.topMessage);
    const date = answer.orderByCreateDate || !top || top.className === "MessageEmpty" ? last.date : top.date;
    return { records, token: `${date} ${last.topMessage} ${last.id} ${seen}` };
  },
});
