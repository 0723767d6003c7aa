import type { VNode } from "preact";
import type { Source } from "../src/browse/answers.ts";
import { type Address, Link } from "./address.tsx";
import { Icon, KindIcon } from "./icon.tsx";
import { sourceName } from "./wording.ts";

export function Sidebar({ sources, address }: { sources: Source[]; address: Address }): VNode {
  const mapped = sources.filter(({ isMapped }) => isMapped);
  return (
    <nav aria-label="Conversations">
      <Link to={{}} class="row" isCurrent={address.archive === undefined && address.search === undefined}>
        <Icon name="overview" />
        <span>Overview</span>
        {sources.some(({ needsAttention }) => needsAttention) && (
          <i class="dot" title="Something needs attention" />
        )}
      </Link>
      {mapped.map(({ archive: at, source, file, conversations, conversationCount }) => {
        const archive = String(at);
        const isHere = address.archive === archive;
        const isAmbiguous = mapped.filter((other) => other.source === source).length > 1;
        return (
          <section key={archive}>
            <h2>
              <Link to={{ archive }} class="row" isCurrent={isHere && address.conversation === undefined}>
                <span>
                  {sourceName(source)} {isAmbiguous && <small>{file}</small>}
                </span>
              </Link>
            </h2>
            {conversations.map(({ id, name, kind }) => (
              <Link
                key={id}
                to={{ archive, conversation: id }}
                class="row conversation"
                isCurrent={isHere && address.conversation === id}
              >
                <KindIcon kind={kind} />
                <span dir="auto">{name}</span>
              </Link>
            ))}
            {conversationCount === 0 && <p class="row more">Nothing yet</p>}
            {conversationCount > conversations.length && (
              <Link to={{ archive }} class="row more">
                Show all {conversationCount.toLocaleString()}
              </Link>
            )}
          </section>
        );
      })}
    </nav>
  );
}
