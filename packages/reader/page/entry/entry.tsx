import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ShownEntry } from "../../src/browse/answers.ts";
import { type Address, Link } from "../address.tsx";
import { Icon } from "../icon.tsx";
import { clock, counted, hueOf, moment } from "../wording.ts";
import { MeetingFacts, People, Versions } from "./details.tsx";
import { Files } from "./files.tsx";
import { MailBody } from "./mail.tsx";
import { Blocks, Marked, Outward, Spans } from "./text.tsx";

interface Props {
  entry: ShownEntry;
  address: Address;
  conversationName: string;
  isInThread: boolean;
  /** Its author has just written the one before. */
  goesOn: boolean;
}

export function Entry(props: Props): VNode {
  const { entry, address, conversationName, isInThread, goesOn } = props;
  const { id, kind, time, author, title, replyTo, meeting, blocks, cards, hasHtml, deletedAt } = entry;
  const { archive, conversation, thread } = address;
  const linkTo = (target: string): Address => ({
    archive,
    conversation,
    thread: isInThread ? thread : undefined,
    entry: target,
  });
  const isChosen = address.entry === id || (!isInThread && thread === id);
  const classes = [
    "item entry",
    kind,
    goesOn && "goes-on",
    isChosen && "chosen",
    deletedAt !== null && "deleted",
  ];
  const isTitled = title && (kind !== "mail" || !title.endsWith(conversationName));
  const organisers =
    meeting && author.name
      ? [{ role: "Organiser", name: author.name, email: author.email ?? undefined }]
      : [];
  return (
    <article class={classes.filter(Boolean).join(" ")} data-id={id} tabIndex={-1}>
      <span class="avatar" style={{ "--hue": hueOf(author.name ?? "") }} aria-hidden="true">
        {meeting ? <Icon name="calendar" /> : initialsOf(author.name)}
      </span>
      <div class="body">
        {!meeting && (
          <header>
            {author.name && <bdi class="author">{author.name}</bdi>}
            {author.isBot && <span class="tag">Bot</span>}
            {kind === "mail" && author.email !== author.name && <bdi class="aside">{author.email}</bdi>}
            <time title={moment(time)}>{clock(time)}</time>
          </header>
        )}
        {replyTo && (
          <Link to={linkTo(replyTo.id)} class="answered one-line">
            <bdi class="speaker">{replyTo.author}</bdi>
            <bdi>{replyTo.text}</bdi>
          </Link>
        )}
        {isTitled && (
          <h4 dir="auto">
            <Marked text={title} />
          </h4>
        )}
        {meeting && <MeetingFacts start={time} meeting={meeting} />}
        <People people={[...organisers, ...entry.people]} />
        <div class="content">
          {hasHtml ? <MailBody archive={archive} entry={entry} /> : <Blocks blocks={blocks} />}
          {cards.map((card, at) => (
            <div key={at} class="card">
              <b dir="auto">
                <Outward link={card.link}>
                  <Marked text={card.title ?? card.link ?? ""} />
                </Outward>
              </b>
              <Spans spans={card.spans} />
            </div>
          ))}
          {!hasHtml && <Files files={entry.files} />}
        </div>
        <Marks {...props} />
      </div>
      <div class="actions">
        {goesOn && <time>{clock(time)}</time>}
        <Link to={linkTo(id)} class="tool" label="Address of this entry">
          <Icon name="link" />
        </Link>
        {entry.url && (
          <a
            href={entry.url}
            class="tool"
            title="Open the original"
            aria-label="Open the original"
            target="_blank"
            rel="noreferrer"
          >
            <Icon name="out" />
          </a>
        )}
      </div>
    </article>
  );
}

/** What has happened to it since: replies, reactions, edits and its deletion. */
function Marks({ entry, address, isInThread }: Props): VNode {
  const { id, kind, thread, replies, reactions, editedAt, hasVersions, deletedAt } = entry;
  const [showsVersions, setShowsVersions] = useState(false);
  const isPage = kind === "page";
  const opening = isPage
    ? `Open the page${replies > 0 ? `, with ${counted(replies, "comment")}` : ""}`
    : counted(replies, "reply", "replies");
  const edited = editedAt === null ? undefined : `Edited on ${moment(editedAt)}`;
  return (
    <>
      <p class="marks">
        {reactions.map(({ emoji, count }) => (
          <span key={emoji} class="reaction">
            {emoji} {count}
          </span>
        ))}
        {!isInThread && (replies > 0 || isPage) && (
          <Link to={{ ...address, thread }} keepsView class="open-thread">
            {opening}
          </Link>
        )}
        {deletedAt !== null && (
          <span class="tag bad" title={`A sync found it gone on ${moment(deletedAt)}`}>
            Deleted
          </span>
        )}
        {hasVersions ? (
          <button
            type="button"
            title={edited}
            aria-expanded={showsVersions}
            onClick={() => setShowsVersions(!showsVersions)}
          >
            Edited · {showsVersions ? "hide" : "show"} earlier versions
          </button>
        ) : (
          edited && <span title={`${edited}, before the archive had it`}>Edited</span>
        )}
      </p>
      {showsVersions && <Versions archive={address.archive} entry={id} isPage={isPage} />}
    </>
  );
}

function initialsOf(name: string | null): string {
  const firsts = name?.replace(/@.*/, "").match(/(?<![\p{L}\p{M}\p{N}'’])[\p{L}\p{N}]/gu) ?? [];
  return firsts.slice(0, 2).join("").toUpperCase();
}
