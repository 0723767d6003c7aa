import type { Api } from "teleproto";

/** What addresses a user, a basic group or a channel. The three number their ids separately. */
export interface Peer {
  space: "user" | "chat" | "channel";
  id: string;
  /** It works for this account alone, and is never emitted. */
  accessHash?: string | undefined;
}

export type Entity = Api.User | Api.Chat | Api.ChatForbidden | Api.Channel | Api.ChannelForbidden;

const CHANNEL_OFFSET = 10n ** 12n;

/** The id in the form that is unique across the three spaces, as in the Bot API. */
export function marked(space: Peer["space"], id: { toString(): string }): string {
  const number = BigInt(id.toString());
  return String({ user: number, chat: -number, channel: -(CHANNEL_OFFSET + number) }[space]);
}

export function markedId(peer: Api.TypePeer): string {
  if (peer.className === "PeerUser") return marked("user", peer.userId);
  return peer.className === "PeerChat" ? marked("chat", peer.chatId) : marked("channel", peer.channelId);
}

export function peerOf(entity: Entity): Peer {
  const id = entity.id.toString();
  if (entity.className === "Chat" || entity.className === "ChatForbidden") return { space: "chat", id };
  const space = entity.className === "User" ? "user" : "channel";
  return { space, id, accessHash: entity.accessHash?.toString() };
}

const ENTITIES = new Set(["User", "Chat", "ChatForbidden", "Channel", "ChannelForbidden"]);

/** The users and chats that come with an answer, by marked id. */
export function entitiesOf(answer: { users: Api.TypeUser[]; chats?: Api.TypeChat[] }): Map<string, Entity> {
  return new Map(
    [...answer.users, ...(answer.chats ?? [])]
      .filter((entity): entity is Entity => ENTITIES.has(entity.className))
      .map((entity) => [marked(peerOf(entity).space, entity.id), entity]),
  );
}

export function nameOf(entity: Entity): string {
  if (entity.className !== "User") return entity.title;
  return [entity.firstName, entity.lastName].filter(Boolean).join(" ") || "Deleted account";
}

/** The main username comes first. An account with several has them in a list, and none in `username`. */
export function usernamesOf(entity: Entity): string[] {
  if (entity.className !== "User" && entity.className !== "Channel") return [];
  const further = (entity.usernames ?? []).filter(({ active }) => active).map(({ username }) => username);
  return [...new Set([...(entity.username ? [entity.username] : []), ...further])];
}
