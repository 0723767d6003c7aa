import { field, type ListPage, list, type PageSize, Refusal, type Stream } from "@gapless/core";
import type { Api } from "teleproto";
import type * as z from "zod";
import type { Telegram } from "../client.ts";
import type { Chat } from "../dialogs.ts";
import { type Entity, entitiesOf, markedId } from "../peers.ts";
import { userDetails, userFields } from "../records/user.ts";
import { timestamp } from "../records/values.ts";

const MEMBERS_PER_PAGE = 200;

const Participant = field.object({
  ...field.each(field.text, "chat_id user_id role rank inviter_id"),
  joined_date: field.timestamp,
  ...userFields,
});
type Participant = z.input<typeof Participant>;

export const participants: Stream<Telegram> = list({
  name: "participants",
  description:
    "Who is in each selected group and supergroup, and in the channels where the account is an admin.",
  record: Participant,
  primaryKey: ["chat_id", "user_id"],
  parents: async (telegram: Telegram) => (await telegram.chats()).filter(listsMembers),
  pageSize: MEMBERS_PER_PAGE,
  page: (telegram, token, chat, { size }) =>
    chat.peer.space === "chat"
      ? groupPage(telegram, chat)
      : channelPage(telegram, chat, Number(token ?? 0), size),
});

function listsMembers({ entity, peer }: Chat): boolean {
  if (!entity) return peer.space === "chat";
  if (entity.className === "Chat") return !entity.deactivated && !entity.left;
  if (entity.className !== "Channel" || entity.monoforum) return false;
  return !entity.broadcast || Boolean(entity.creator || entity.adminRights);
}

async function groupPage({ api }: Telegram, chat: Chat): Promise<ListPage<Participant>> {
  const subject = `the participants of ${chat.name}`;
  const answer = await api.call(
    subject,
    ({ Api, long }) => new Api.messages.GetFullChat({ chatId: long(chat.peer.id) }),
  );
  const members = answer.fullChat.className === "ChatFull" ? answer.fullChat.participants : undefined;
  if (members?.className !== "ChatParticipants")
    throw new Refusal(`Skipped ${subject}: this account is not in it.`);
  const entities = entitiesOf(answer);
  return { records: members.participants.map((member) => recordOf(member, chat, entities)) };
}

async function channelPage(
  telegram: Telegram,
  chat: Chat,
  offset: number,
  size: PageSize,
): Promise<ListPage<Participant>> {
  const { answer } = await telegram.api.page(
    `the participants of ${chat.name}`,
    size,
    ({ Api, inputChannel, long }, limit) =>
      new Api.channels.GetParticipants({
        channel: inputChannel(chat.peer),
        filter: new Api.ChannelParticipantsSearch({ q: "" }),
        offset,
        limit,
        hash: long(0),
      }),
  );
  const entities = entitiesOf(answer);
  const records = answer.participants.map((member) => recordOf(member, chat, entities));
  const seen = offset + records.length;
  if (records.length > 0 && seen < answer.count) return { records, token: String(seen) };
  const listed = chat.entity?.className === "Channel" ? chat.entity.participantsCount : undefined;
  const total = Math.max(answer.count, listed ?? 0);
  if (seen < total)
    telegram.context.leaveOut(
      { id: chat.id, name: `some participants of ${chat.name}` },
      `Telegram lists only ${seen} of the ${total} participants of ${chat.name}. It caps long lists, and admins can hide them.`,
    );
  return { records };
}

function recordOf(
  member: Api.TypeChatParticipant | Api.TypeChannelParticipant,
  chat: Chat,
  entities: ReadonlyMap<string, Entity>,
): Participant {
  const user_id = "peer" in member ? markedId(member.peer) : member.userId.toString();
  const role = /Creator|Admin|Banned|Left/.exec(member.className)?.[0].toLowerCase() ?? "member";
  return {
    chat_id: chat.id,
    user_id,
    // Telegram calls a member banned who has only lost some rights.
    role: member.className === "ChannelParticipantBanned" && !member.left ? "restricted" : role,
    rank: "rank" in member ? member.rank : undefined,
    inviter_id: "inviterId" in member ? member.inviterId?.toString() : undefined,
    joined_date: "date" in member ? timestamp(member.date) : undefined,
    ...userDetails(entities.get(user_id)),
  };
}
