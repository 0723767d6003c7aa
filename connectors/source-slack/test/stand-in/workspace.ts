// The data behind the Slack stand-in, and the ways that people change it.
type Fields = Record<string, unknown>;

export interface StoredMessage extends Fields {
  ts: string;
  text: string;
  user?: string;
  thread_ts?: string;
  subtype?: string;
}

export interface StoredFile extends Fields {
  id: string;
  created: number;
}

export type ConversationKind = "public_channel" | "private_channel" | "mpim" | "im";

export function tsAt(microseconds: number): string {
  const digits = String(microseconds).padStart(16, "0");
  return `${digits.slice(0, -6)}.${digits.slice(-6)}`;
}

export class Conversation {
  readonly id: string;
  name: string;
  kind: ConversationKind = "public_channel";
  /** Whether the bot is in it. */
  isMember = true;
  isArchived = false;
  /** An error code with which its history is refused. */
  refusal: string | undefined;
  /** Its members can never be listed. */
  membersFail = false;
  /** Its history, or the threads with these parents, always answer 500. */
  historyFails = false;
  readonly failingThreads = new Set<string>();
  members: string[] = [];
  canvas: StoredFile | undefined;
  /** What the channel shows, oldest first. */
  readonly messages: StoredMessage[] = [];
  readonly replies = new Map<string, StoredMessage[]>();
  /** How many messages each millisecond has had. */
  readonly #stamped = new Map<number, number>();

  constructor(id: string, name: string) {
    this.id = id;
    this.name = name;
  }

  /** `at` is in epoch milliseconds. */
  post(text: string, at: number = Date.now(), fields: Fields = {}): StoredMessage {
    const message = { type: "message", user: "U0000000001", text, ts: this.#stamp(at), ...fields };
    this.#show(message);
    return message;
  }

  reply(parent: StoredMessage, text: string, at: number = Date.now(), fields: Fields = {}): StoredMessage {
    const reply = this.#addReply(parent, text, at, fields);
    this.#summarise(parent);
    return reply;
  }

  /** Adds replies a millisecond apart. Unlike `reply` in a loop, it sums the thread up only once. */
  fillThread(parent: StoredMessage, count: number, text: () => string, from: number): void {
    for (let index = 0; index < count; index++) this.#addReply(parent, text(), from + index, {});
    this.#summarise(parent);
  }

  edit(message: StoredMessage, text: string, at: number = Date.now()): void {
    Object.assign(message, { text, edited: { user: message.user, ts: tsAt(Math.floor(at / 1000) * 1e6) } });
  }

  delete(message: StoredMessage): void {
    if (this.replies.get(message.ts)?.length) {
      Object.assign(message, { subtype: "tombstone", text: "This message was deleted.", hidden: true });
      return;
    }
    if (this.messages.includes(message)) this.messages.splice(this.messages.indexOf(message), 1);
    const parent = this.messages.find(({ ts }) => ts === message.thread_ts);
    if (!parent) return;
    this.replies.set(parent.ts, this.replies.get(parent.ts)?.filter((reply) => reply !== message) ?? []);
    this.#summarise(parent);
  }

  /** Every message and reply, each once. */
  everything(): StoredMessage[] {
    return [...new Set([...this.messages, ...[...this.replies.values()].flat()])];
  }

  #addReply(parent: StoredMessage, text: string, at: number, fields: Fields): StoredMessage {
    const reply: StoredMessage = {
      type: "message",
      user: "U0000000002",
      text,
      ts: this.#stamp(at),
      thread_ts: parent.ts,
      parent_user_id: parent.user,
      ...fields,
    };
    const thread = this.replies.get(parent.ts) ?? [];
    thread.push(reply);
    this.replies.set(parent.ts, thread);
    if (reply.subtype === "thread_broadcast") this.#show(reply);
    return reply;
  }

  #show(message: StoredMessage): void {
    this.messages.splice(this.messages.findLastIndex(({ ts }) => ts < message.ts) + 1, 0, message);
  }

  #summarise(parent: StoredMessage): void {
    const replies = this.replies.get(parent.ts) ?? [];
    const users = [...new Set(replies.map((reply) => reply.user))];
    Object.assign(parent, {
      thread_ts: parent.ts,
      reply_count: replies.length,
      reply_users: users.slice(0, 5),
      reply_users_count: users.length,
      latest_reply: replies.at(-1)?.ts ?? tsAt(0),
    });
  }

  /** A `ts` is a message's id, so no two in a channel are equal, in whatever order a test adds them. */
  #stamp(at: number): string {
    let millisecond = Math.floor(at);
    while (this.#stamped.get(millisecond) === 1000) millisecond++;
    const earlier = this.#stamped.get(millisecond) ?? 0;
    this.#stamped.set(millisecond, earlier + 1);
    return tsAt(millisecond * 1000 + earlier);
  }
}

export class Workspace {
  teamId = "T0000000001";
  readonly conversations = new Map<string, Conversation>();
  readonly users: (Fields & { id: string })[] = [];
  /** People of other organisations and bots, whom no list gives. */
  readonly outsiders = new Map<string, Fields>();
  readonly files: StoredFile[] = [];
  /** Files that only `files.info` gives. */
  readonly unlisted = new Set<StoredFile>();
  /** By the file's id. */
  readonly contents = new Map<string, Buffer>();
  readonly userGroups: Fields[] = [];

  addChannel(name: string, settings: Partial<Conversation> = {}): Conversation {
    const id = `${settings.kind === "im" ? "D" : "C"}${String(this.conversations.size + 1).padStart(10, "0")}`;
    const conversation = Object.assign(new Conversation(id, name), settings);
    this.conversations.set(id, conversation);
    return conversation;
  }

  addUser(name: string): string {
    const id = `U${String(this.users.length + 1).padStart(10, "0")}`;
    const profile = {
      real_name: name,
      display_name: name,
      email: `${name}@example.com`,
      status_expiration: 0,
    };
    const zone = { tz: "Etc/UTC", tz_offset: 0 };
    this.users.push({
      id,
      team_id: this.teamId,
      name,
      deleted: false,
      is_bot: false,
      updated: 1.7e9,
      profile,
      ...zone,
    });
    return id;
  }

  /** Posts a message that shares the file, which keeps its own time. */
  share(file: StoredFile, conversation: Conversation, at: number = Date.now()): StoredMessage {
    const field = { public_channel: "channels", private_channel: "groups", mpim: "groups", im: "ims" }[
      conversation.kind
    ];
    file[field] = [...((file[field] as string[] | undefined) ?? []), conversation.id];
    const message = conversation.post("", at, { files: [file] });
    const shares = (file.shares ?? {}) as Record<string, Fields>;
    const kind = field === "channels" ? "public" : "private";
    file.shares = { ...shares, [kind]: { ...shares[kind], [conversation.id]: [{ ts: message.ts }] } };
    return message;
  }

  addFile(name: string, at: number = Date.now(), bytes: Buffer = Buffer.alloc(2048, name)): StoredFile {
    const created = Math.floor(at / 1000);
    const id = `F${String(this.files.length + 1).padStart(10, "0")}`;
    const file = {
      id,
      created,
      timestamp: created,
      name,
      title: name,
      mode: "hosted",
      size: bytes.length,
      url_private_download: `https://files.slack.com/files-pri/${this.teamId}-${id}/download/${name
        .toLowerCase()
        .replace(/[^\w.-]/g, "_")
        .slice(0, 50)}_`,
      channels: [],
    };
    this.files.push(file);
    this.contents.set(id, bytes);
    return file;
  }
}
