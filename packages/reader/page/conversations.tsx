import type { VNode } from "preact";
import type { ConversationItem, Source } from "../src/browse/answers.ts";
import { type Address, go, Link, useTitle } from "./address.tsx";
import { KindIcon } from "./icon.tsx";
import { Listing } from "./listing.tsx";
import { Empty } from "./states.tsx";
import { briefly, counted, sourceName } from "./wording.ts";

export function Conversations({ address, source }: { address: Address; source: Source }): VNode {
  const { archive, filter } = address;
  useTitle(sourceName(source.source));
  const shown = ({ id, name, kind, within, lastTime, lastAuthor, lastText }: ConversationItem): VNode => (
    <Link key={id} to={{ archive, conversation: id }} class="item listed">
      <header>
        <KindIcon kind={kind} />
        <b dir="auto">{name}</b>
        {within && <bdi class="aside">{within}</bdi>}
        {lastTime !== null && <time>{briefly(lastTime)}</time>}
      </header>
      <p class="one-line">
        {lastAuthor && <bdi class="speaker">{lastAuthor}</bdi>}
        <bdi>{lastTime === null ? "Nothing is synced here." : lastText}</bdi>
      </p>
    </Link>
  );
  const empty = (): VNode =>
    filter ? (
      <Empty icon="search" title="No conversation has that in its name" />
    ) : (
      <Empty icon="chat" title="No conversations yet">
        <p>
          Run <code>gapless sync {source.file}</code>, and load this page again.
        </p>
      </Empty>
    );
  return (
    <section class="pane">
      <header class="heading">
        <div>
          <h1>{sourceName(source.source)}</h1>
          <p>{counted(source.conversationCount, "conversation")}</p>
        </div>
        <input
          type="search"
          aria-label="Filter by name"
          placeholder="Filter by name"
          value={filter ?? ""}
          onInput={(event) =>
            go(
              { archive, filter: event.currentTarget.value || undefined },
              { keepsView: true, replaces: true },
            )
          }
        />
      </header>
      <Listing key={filter} question="conversations" values={{ archive, filter }} shown={shown} empty={empty}>
        {source.hasGaps && (
          <p class="gap">
            Some of the history is not synced yet. <Link to={{}}>See which</Link>
          </p>
        )}
      </Listing>
    </section>
  );
}
