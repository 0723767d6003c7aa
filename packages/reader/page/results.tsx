import type { VNode } from "preact";
import type { HitItem } from "../src/browse/answers.ts";
import { type Address, go, Link, useTitle } from "./address.tsx";
import { Marked } from "./entry/text.tsx";
import { KindIcon } from "./icon.tsx";
import { Listing } from "./listing.tsx";
import { Empty } from "./states.tsx";
import { moment, sourceName } from "./wording.ts";

const EXAMPLES = [
  ["invoice march", "Both words, in any case and with any accents"],
  ['"signed today"', "These words in this order"],
  ["from:name", "By someone, by their name or address"],
  ["in:general", "In a channel, chat, calendar, mailbox or source"],
  ["after:2024-03 before:2025", "In a period"],
  ["has:file", "With a file"],
];

export function Results({ address: { search = "", deleted } }: { address: Address }): VNode {
  useTitle(search || "Search");
  const shown = (hit: HitItem): VNode => {
    const { archive, conversation, id, thread, author, title, text } = hit;
    return (
      <Link
        key={`${archive} ${id}`}
        to={{ archive: String(archive), conversation: conversation.id, thread, entry: id, search, deleted }}
        class="item listed"
      >
        <header>
          <span class="tag">{sourceName(hit.source)}</span>
          <KindIcon kind={conversation.kind} />
          <b dir="auto">
            {conversation.kind === "mail thread" ? <Marked text={conversation.name} /> : conversation.name}
          </b>
          {hit.isDeleted && <span class="tag bad">Deleted</span>}
          <time>{moment(hit.time)}</time>
        </header>
        <p>
          {author && <bdi class="speaker">{author}</bdi>}
          {title && (
            <bdi class="speaker title">
              <Marked text={title} />
            </bdi>
          )}
          <bdi>
            <Marked text={text} />
          </bdi>
        </p>
      </Link>
    );
  };
  const help = (title: string, notes: string[]): VNode => (
    <Empty icon="search" title={title}>
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      <dl>
        {EXAMPLES.map(([example, meaning]) => (
          <div key={example}>
            <dt>
              <code>{example}</code>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </Empty>
  );
  if (search === "") return help("Search all archives", []);
  return (
    <section class="pane">
      <header class="heading">
        <div>
          <h1 dir="auto">{search}</h1>
          <p>In all archives, newest first</p>
        </div>
        <label>
          <input
            type="checkbox"
            checked={deleted !== undefined}
            onChange={() => go({ search, deleted: deleted === undefined ? "1" : undefined })}
          />
          Include deleted
        </label>
      </header>
      <Listing
        question="search"
        values={{ text: search, deleted }}
        shown={shown}
        empty={(notes) => help("Nothing was found", notes)}
      />
    </section>
  );
}
