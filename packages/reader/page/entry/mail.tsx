import type { VNode } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import type { ShownEntry } from "../../src/browse/answers.ts";
import { useAnswer } from "../requests.ts";
import { Files } from "./files.tsx";
import { framedMail } from "./mail-html.ts";
import { Blocks, Searched } from "./text.tsx";

/** A mail can be made to grow with its frame, without end. */
const TALLEST_PIXELS = 20_000;

/** Its text stands in for its HTML until that has come, and on request. A picture in the HTML is not listed again. */
export function MailBody({ archive, entry }: { archive: string | undefined; entry: ShownEntry }): VNode {
  const { answer: html } = useAnswer<string>("html", { archive, entry: entry.id });
  const terms = useContext(Searched);
  const [isPlain, setPlain] = useState(false);
  const framed = useMemo(() => (html ? framedMail(html, entry.files, terms) : undefined), [html, terms]);
  const isShownAsSent = framed && !isPlain;
  return (
    <>
      {isShownAsSent ? (
        // Without scripts, sharing the page's origin gives the mail nothing, and lets the page measure it.
        <iframe
          title="The mail as it was sent"
          sandbox="allow-same-origin allow-popups allow-popups-to-escape-sandbox"
          srcdoc={framed.source}
          onLoad={(event) => fitToContent(event.currentTarget)}
        />
      ) : (
        <Blocks blocks={entry.blocks} />
      )}
      {framed && (
        <p class="marks">
          <button type="button" onClick={() => setPlain(!isPlain)}>
            {isPlain ? "Show as sent" : "Show as text"}
          </button>
          {framed.hasRemote && !isPlain && <span>Pictures from elsewhere are not loaded.</span>}
        </p>
      )}
      <Files files={isShownAsSent ? framed.otherFiles : entry.files} />
    </>
  );
}

function fitToContent(frame: HTMLIFrameElement): void {
  const root = frame.contentDocument?.documentElement;
  if (!root) return;
  new ResizeObserver(() => {
    const scrollbar = frame.clientHeight - root.clientHeight;
    frame.style.height = `${Math.min(root.offsetHeight + scrollbar, TALLEST_PIXELS)}px`;
  }).observe(root);
}
