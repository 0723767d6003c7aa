// Strangers' text. It only ever becomes text nodes, never markup.
import { type ComponentChildren, type Context, createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import type { Block, ShownSpan } from "../../src/browse/answers.ts";
import { highlighted } from "../../src/text/highlights.ts";
import type { Term } from "../../src/text/terms.ts";
import { Files } from "./files.tsx";

/** The terms to highlight. */
export const Searched: Context<Term[]> = createContext<Term[]>([]);

const DEEPEST_INDENT = 8;

export function Marked({ text }: { text: string }): VNode {
  return (
    <>
      {highlighted(text, useContext(Searched)).map(({ text: part, isHit }) =>
        isHit ? <mark key={undefined}>{part}</mark> : part,
      )}
    </>
  );
}

/** A link that leaves the archive. Without an address it is only its content. */
export function Outward({
  link,
  children,
}: {
  link: string | undefined;
  children: ComponentChildren;
}): VNode {
  if (!link) return <>{children}</>;
  return (
    <a href={link} title={link} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

export function Spans({ spans }: { spans: ShownSpan[] }): VNode {
  return (
    <div class="text" dir="auto">
      {runsOf(spans).map(({ block, members }, at) => (
        <span key={at} class={block}>
          {members.map(({ text, styles = [], link, isMention }, within) => (
            <span
              key={within}
              class={isMention ? "mention" : styles.filter((style) => style !== block).join(" ")}
            >
              <Outward link={link}>
                <Marked text={text} />
              </Outward>
            </span>
          ))}
        </span>
      ))}
    </div>
  );
}

/** Neighbours in one quote, heading or piece of code are drawn as one block, which brings its own line breaks. */
function runsOf(spans: ShownSpan[]): { block: string | undefined; members: ShownSpan[] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const span of spans) {
    const last = runs.at(-1);
    const own = span.styles?.find((style) => style === "pre" || style === "quote" || style === "heading");
    const isMidLine = last?.members.at(-1)?.text.endsWith("\n") === false;
    // A mention has no styles of its own.
    const block = span.isMention && isMidLine ? last?.block : own;
    if (last && last.block === block) last.members.push(span);
    else
      runs.push({ block, members: [last?.block ? { ...span, text: span.text.replace(/^\n/, "") } : span] });
  }
  return runs;
}

export function Blocks({ blocks }: { blocks: Block[] }): VNode {
  return (
    <>
      {blocks.map(({ spans, depth, files }, at) => (
        <div
          key={at}
          class="block"
          style={{ marginInlineStart: `${1.4 * Math.min(depth, DEEPEST_INDENT)}em` }}
        >
          <Spans spans={spans} />
          <Files files={files} />
        </div>
      ))}
    </>
  );
}
