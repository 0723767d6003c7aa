// A model of a Discord server: its channels, threads, messages and permissions.
import { byId, idAt, microsecondsOf, stamp, timeOfId } from "./ids.ts";

const FOUNDED = Date.UTC(2015, 5, 1);

export const PERMISSION = {
  administrator: 1n << 3n,
  viewAuditLog: 1n << 7n,
  viewChannel: 1n << 10n,
  readHistory: 1n << 16n,
  connect: 1n << 20n,
  manageThreads: 1n << 34n,
};
export const TYPE = { text: 0, voice: 2, category: 4, announcement: 5, stage: 13, forum: 15, media: 16 };

export function userOf(username: string, id = idAt(FOUNDED)) {
  const profile = { avatar: null, global_name: null, primary_guild: null };
  return { id, username, discriminator: "0", public_flags: 0, flags: 0, ...profile };
}

export const BOT = { ...userOf("archive-bot"), bot: true };
export const AUTHOR = userOf("member-0");

export interface Message {
  id: string;
  content: string;
  edited_timestamp: string | null;
  [field: string]: unknown;
}

/** Anything with messages of its own. */
export class Conversation {
  readonly guild: Guild;
  readonly id: string;
  readonly name: string;
  readonly type: number;
  /** Oldest first. */
  readonly messages: Message[] = [];
  /** Deleting that message does not change it. */
  lastMessageId: string | null = null;

  constructor(guild: Guild, id: string, name: string, type: number) {
    this.guild = guild;
    this.id = id;
    this.name = name;
    this.type = type;
    guild.conversations.set(id, this);
  }

  post(content: string, time = Date.now(), fields: object = {}): Message {
    const message = { id: idAt(time), content, edited_timestamp: null, ...fields };
    this.messages.splice(this.messages.findLastIndex((other) => byId(other, message) < 0) + 1, 0, message);
    if (BigInt(message.id) > BigInt(this.lastMessageId ?? 0)) this.lastMessageId = message.id;
    return message;
  }

  /** Posts "<name> 1" and so on, a second apart. */
  fill(count: number, from: number): Message[] {
    return Array.from({ length: count }, (_, index) =>
      this.post(`${this.name} ${index + 1}`, from + index * 1000),
    );
  }

  edit(message: Message, content: string, time = Date.now()): void {
    Object.assign(message, { content, edited_timestamp: stamp(time) });
  }

  delete(message: Message): void {
    const index = this.messages.indexOf(message);
    if (index >= 0) this.messages.splice(index, 1);
  }
}

export class Channel extends Conversation {
  readonly threads: Thread[] = [];
  overwrites: { id: string; allow?: bigint; deny?: bigint }[] = [];
  category: Channel | undefined;

  /** A forum's post begins with a message of its own id, and another public thread with a starter. */
  addThread(name: string, time = Date.now(), { isPrivate = false, isJoined = false } = {}): Thread {
    const type = isPrivate ? 12 : this.type === TYPE.announcement ? 10 : 11;
    const thread = new Thread(this, idAt(time), name, type);
    thread.isJoined = isJoined;
    this.threads.push(thread);
    if (this.type >= TYPE.forum) {
      thread.post(name, time, { id: thread.id });
      this.lastMessageId = thread.id;
    } else if (!isPrivate) {
      this.post(name, time, { id: thread.id });
      thread.post("", time, {
        type: 21,
        message_reference: { type: 0, channel_id: this.id, message_id: thread.id },
      });
    }
    return thread;
  }

  allows(needed: bigint): boolean {
    let bits = this.guild.permissions;
    if (bits & PERMISSION.administrator) return true;
    for (const ids of [[this.guild.id], this.guild.botRoles, [BOT.id]]) {
      const applying = this.overwrites.filter(({ id }) => ids.includes(id));
      for (const { deny = 0n } of applying) bits &= ~deny;
      for (const { allow = 0n } of applying) bits |= allow;
    }
    return (bits & needed) === needed;
  }
}

export class Thread extends Conversation {
  readonly parent: Channel;
  isArchived = false;
  isJoined = false;
  /** When it was made, archived or unarchived. */
  changed: { timestamp: string; microseconds: number };

  constructor(parent: Channel, id: string, name: string, type: number) {
    super(parent.guild, id, name, type);
    this.parent = parent;
    this.changed = changeAt(timeOfId(id));
  }

  get isVisible(): boolean {
    if (!this.parent.allows(PERMISSION.viewChannel)) return false;
    return this.type !== 12 || this.isJoined || this.parent.allows(PERMISSION.manageThreads);
  }

  archive(time = Date.now(), microseconds = 0): this {
    return Object.assign(this, { isArchived: true, changed: changeAt(time, microseconds) });
  }

  unarchive(time = Date.now()): void {
    if (this.isArchived) Object.assign(this, { isArchived: false, changed: changeAt(time) });
  }

  override post(content: string, time = Date.now(), fields: object = {}): Message {
    this.unarchive(time);
    return super.post(content, time, fields);
  }

  /** An archived thread cannot be edited without being opened. */
  override edit(message: Message, content: string, time = Date.now()): void {
    this.unarchive(time);
    super.edit(message, content, time);
  }
}

function changeAt(time: number, microseconds = 0) {
  const timestamp = stamp(time, microseconds);
  return { timestamp, microseconds: microsecondsOf(timestamp) };
}

export class Guild {
  readonly id = idAt(FOUNDED);
  readonly name: string;
  readonly channels: Channel[] = [];
  /** Channels and threads, by id. */
  readonly conversations = new Map<string, Conversation>();
  readonly everyone = {
    id: this.id,
    name: "@everyone",
    permissions: PERMISSION.viewChannel | PERMISSION.readHistory | PERMISSION.connect,
  };
  readonly botRole = {
    id: idAt(FOUNDED),
    name: "archiver",
    permissions: PERMISSION.manageThreads | PERMISSION.viewAuditLog,
  };
  readonly roles = [this.everyone, this.botRole];
  readonly botRoles = [this.botRole.id];
  readonly users = [BOT, AUTHOR];
  readonly emojis: { id: string; name: string }[] = [];
  readonly events: { id: string; name: string; channel_id?: string }[] = [];
  readonly auditLog: { id: string; reason: string; target_id?: string }[] = [];

  constructor(name: string) {
    this.name = name;
  }

  get permissions(): bigint {
    return this.roles
      .filter(({ id }) => id === this.id || this.botRoles.includes(id))
      .reduce((all, role) => all | role.permissions, 0n);
  }

  addChannel(name: string, kind: keyof typeof TYPE = "text"): Channel {
    const channel = new Channel(this, idAt(FOUNDED), name, TYPE[kind]);
    this.channels.push(channel);
    return channel;
  }

  audit(reason: string, time = Date.now()): string {
    const id = idAt(time);
    this.auditLog.push({ id, reason });
    return id;
  }
}
