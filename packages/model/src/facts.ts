// What a record can say, in words that hold for every service. Ids need only be unique within one source.
// Where several facts are about one thing, the one with the highest `detail` counts, and among those the last synced.
import type { Text } from "./text.ts";

/** A message, a mail, an event, a page or a comment. */
export interface Entry {
  is: "entry";
  kind: "message" | "notice" | "mail" | "event" | "page" | "comment";
  /** The same in every stream that holds it. */
  id: string;
  /** Equal for the copies of one thing that have different ids, such as a mail in two mailboxes. */
  sameAs?: string | undefined;
  /** 1 if left out. */
  detail?: number | undefined;
  conversation: string;
  /** The id of the entry that starts its thread. A timeline shows that one, and folds the others away. */
  thread?: string | undefined;
  /** A reply that the timeline shows as well. */
  isAlsoInTimeline?: boolean | undefined;
  /** The id of the entry that it answers or quotes. */
  replyTo?: string | undefined;
  /** Epoch milliseconds. */
  time: number;
  /** A whole number that orders the entries of one millisecond. */
  sequence?: number | undefined;
  author?: string | undefined;
  /** Where the name goes with the entry rather than the person, as for a mail or a webhook. */
  authorName?: string | undefined;
  title?: string | undefined;
  /** Where the entry has pieces, they follow it. */
  text?: Text | undefined;
  /** Attachments, embeds, forwards, polls and the like. A change to them is no edit. */
  cards?: Card[] | undefined;
  /** A mail's own markup, untouched. */
  html?: string | undefined;
  files?: ListedFile[] | undefined;
  /** Recipients or attendees. */
  people?: Participant[] | undefined;
  reactions?: Reaction[] | undefined;
  meeting?: Meeting | undefined;
  /** When the service says that it was last edited, in epoch milliseconds. */
  editedAt?: number | undefined;
  /** Leads to the original. */
  url?: string | undefined;
}

export interface Card {
  title?: string | undefined;
  link?: string | undefined;
  text?: Text | undefined;
}

/** Its contents are in the archive only if a `StoredFile` has the same id. */
export interface ListedFile {
  id: string;
  name: string;
  size?: number | undefined;
  /** What the entry's `html` calls it, after "cid:". */
  contentId?: string | undefined;
}

export interface Participant {
  /** For people to read, such as "To", "Cc" or "Accepted". */
  role: string;
  name?: string | undefined;
  email?: string | undefined;
}

export interface Reaction {
  /** The emoji itself, or else its name between colons. */
  emoji: string;
  count: number;
}

export interface Meeting {
  /** Epoch milliseconds. */
  end?: number | undefined;
  /** The entry's `time` and `end` are then midnights in UTC, and `end` is the day after the last. */
  isAllDay?: boolean | undefined;
  /** How a series repeats, for people to read. */
  repeats?: string | undefined;
  location?: string | undefined;
  callUrl?: string | undefined;
}

/** A part of an entry's text that is a record of its own, as a Notion block is. */
export interface Piece {
  is: "piece";
  entry: string;
  id: string;
  /** Only those pieces of an entry count that have its highest. */
  detail?: number | undefined;
  /** The piece that it lies in, and its place there. A piece whose parent is no piece lies at the top. */
  parent?: string | undefined;
  position: number;
  text: Text;
  files?: ListedFile[] | undefined;
  /** The entry's pieces that were synced before this one are an earlier version. */
  replacesEarlier?: boolean | undefined;
}

export interface Deletion {
  is: "deletion";
  entry: string;
}

/** The contents of an entry's file, which lie below the `_files/` of the record's stream. */
export interface StoredFile {
  is: "file";
  /** Where this is left out, the file belongs to each entry that lists its id. */
  entry?: string | undefined;
  /** Unique within the source. */
  id: string;
  name: string;
  path: string;
  size: number;
}

/** A field that is left out is taken from other facts about it. */
export interface Conversation {
  is: "conversation";
  id: string;
  /** Equal for the copies of one conversation, such as a mail thread in two mailboxes. */
  sameAs?: string | undefined;
  detail?: number | undefined;
  kind?: "channel" | "chat" | "mail thread" | "calendar" | "notion parent" | undefined;
  /** Without a leading "#". */
  name?: string | undefined;
  /** For a chat without a name: the person after whom it is called. */
  person?: string | undefined;
  /** What it lies in, for people to read, such as a mailbox or a server. */
  within?: string | undefined;
  /** The same, where another record has the name: the id of that `Group`. */
  withinGroup?: string | undefined;
  topic?: string | undefined;
  /** It is really a thread of that conversation, and has the id of the entry that starts it. */
  threadOf?: string | undefined;
  /** The id under which the state keeps its ranges, if that is not its own. */
  partition?: string | undefined;
}

/** A field that is left out is taken from other facts about them. */
export interface Person {
  is: "person";
  id: string;
  detail?: number | undefined;
  name?: string | undefined;
  /** A user name, without "@", by which `from:` finds them too. */
  handle?: string | undefined;
  email?: string | undefined;
  isBot?: boolean | undefined;
}

/** Anything else that has a name, such as a user group, a role or a server. */
export interface Group {
  is: "group";
  id: string;
  name: string;
}

export type Fact = Entry | Piece | Deletion | StoredFile | Conversation | Person | Group;
