import type { VNode } from "preact";
import type { Source } from "../../src/browse/answers.ts";
import { type Address, go, Link, useTitle } from "../address.tsx";
import { Icon, KindIcon } from "../icon.tsx";
import { sourceName } from "../wording.ts";
import { Timeline, useTimeline } from "./timeline.tsx";

export function Conversation({ address, source }: { address: Address; source: Source }): VNode {
  const { archive, conversation, thread, search, deleted, date } = address;
  const pages = useTimeline(address);
  const { name, kind = null, within, topic } = pages.timeline?.conversation ?? {};
  useTitle(name);
  // A date that is being typed is whole, and wrong, from its year's first digit on.
  const jump = (input: HTMLInputElement): void => {
    if (input.value >= "1900") go({ archive, conversation, date: input.value });
  };
  return (
    <>
      <section class="pane">
        <header class="heading">
          {search !== undefined && (
            <Link to={{ search, deleted }} class="tool" label="All hits">
              <Icon name="back" />
            </Link>
          )}
          <div>
            <h1>
              {name !== undefined && <KindIcon kind={kind} />}
              <bdi>{name ?? "\u00a0"}</bdi>
            </h1>
            <p>{[sourceName(source.source), within, topic].filter(Boolean).join(" · ")}</p>
          </div>
          {name !== undefined && kind !== "mail thread" && (
            <>
              <input
                type="date"
                aria-label="Jump to a date"
                title="Jump to a date"
                defaultValue={date}
                onChange={(event) => jump(event.currentTarget)}
              />
              <Link
                to={{ archive, conversation }}
                class="tool"
                label={kind === "calendar" ? "Today" : "Newest"}
              >
                <Icon name="down" />
              </Link>
            </>
          )}
        </header>
        <Timeline pages={pages} address={address} isThread={false} />
      </section>
      {thread !== undefined && <Thread key={thread} address={address} name={name} />}
    </>
  );
}

function Thread({ address, name }: { address: Address; name: string | undefined }): VNode {
  const pages = useTimeline(address, address.thread);
  const isPage = pages.timeline?.entries[0]?.kind === "page";
  return (
    <aside class={isPage ? "pane thread wide" : "pane thread"}>
      <header class="heading">
        <div>
          <h2>{isPage ? "Page" : "Thread"}</h2>
          <p dir="auto">{name}</p>
        </div>
        <Link to={{ ...address, thread: undefined }} keepsView class="tool close-thread" label="Close">
          <Icon name="close" />
        </Link>
      </header>
      <Timeline pages={pages} address={address} isThread />
    </aside>
  );
}
