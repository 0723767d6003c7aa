// What the server tells the page. Times are epoch milliseconds, and every link has been checked.
import type { Entry, Meeting, Participant, Reaction, Style } from "@gapless/model";

/** A null `from` is the beginning of history, and a null `to` the present. */
export interface Period {
  from: number | null;
  to: number | null;
}

export interface Source {
  /** Its place among the connection files, by which addresses name it. */
  archive: number;
  file: string;
  source: string;
  isMapped: boolean;
  /** Why it cannot be read, or not as it is now. */
  error: string | undefined;
  needsAttention: boolean;
  hasGaps: boolean;
  conversationCount: number;
  /** Those with the newest entries. */
  conversations: ListedConversation[];
}

export interface ListedConversation {
  id: string;
  name: string;
  kind: string | null;
  within: string | null;
  lastTime: number | null;
}

export interface Listing<Item> {
  items: Item[];
  hasMore: boolean;
  notes?: string[];
}

export interface ConversationItem extends ListedConversation {
  lastAuthor: string | null;
  lastText: string;
}

export interface ShownSpan {
  text: string;
  styles?: Style[] | undefined;
  link?: string | undefined;
  isMention?: boolean | undefined;
}

export interface Block {
  spans: ShownSpan[];
  depth: number;
  files: ShownFile[];
}

export interface ShownFile {
  name: string;
  size: number | undefined;
  /** Relative to the page. Missing where the contents are not stored. */
  address: string | undefined;
  contentId: string | undefined;
}

export interface ShownEntry {
  id: string;
  kind: Entry["kind"];
  time: number;
  /** Names its place in a timeline. */
  cursor: string;
  author: { name: string | null; email: string | null; isBot: boolean };
  title: string | null;
  blocks: Block[];
  cards: { title: string | undefined; link: string | undefined; spans: ShownSpan[] }[];
  hasHtml: boolean;
  files: ShownFile[];
  people: Participant[];
  reactions: Reaction[];
  meeting: Meeting | undefined;
  replyTo: { id: string; author: string | null; text: string } | undefined;
  /** The thread that it starts or is part of, and how many other entries that has. */
  thread: string;
  replies: number;
  editedAt: number | null;
  hasVersions: boolean;
  deletedAt: number | null;
  url: string | undefined;
}

export interface Gap extends Period {
  /** Set where only this stream lacks the period, so that some of it is there. */
  stream?: string;
}

export interface Timeline {
  conversation: ListedConversation & { topic: string | null };
  /** Oldest first. */
  entries: ShownEntry[];
  hasOlder: boolean;
  hasNewer: boolean;
  /** The entry at which the page should open, if not at the end. */
  start: string | undefined;
  gaps: Gap[];
  /** Why the service did not give it. */
  refusal: string | undefined;
}

export interface Version {
  /** When it was last seen so. */
  syncedAt: number;
  title: string | null;
  /** Set where the entry has since moved to another. */
  time: number | undefined;
  blocks: Block[];
}

export interface HitItem {
  archive: number;
  source: string;
  conversation: Pick<ListedConversation, "id" | "name" | "kind">;
  id: string;
  /** Set where the hit is to be seen only inside its thread. */
  thread: string | undefined;
  time: number;
  author: string | null;
  title: string | null;
  text: string;
  isDeleted: boolean;
}

export interface CoverageRow {
  name: string;
  status: string;
  synced: Period[];
  gaps: Period[];
}

export interface SourceOverview extends Pick<Source, "archive" | "file" | "source" | "isMapped"> {
  to: string;
  counts: { entries: number; conversations: number; people: number; files: number } | undefined;
  lastSync: { at: number; outcome: string } | undefined;
  /** What needs someone, and what else could not be read. */
  problems: string[];
  unread: string[];
  streams: { name: string; complete: number; total: number; rows: CoverageRow[] }[];
}
