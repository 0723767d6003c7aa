import type { VNode } from "preact";
import { useEffect } from "preact/hooks";

const KEYS = [
  ["/", "Search"],
  ["j k", "Go to the next or the previous entry"],
  ["Enter", "Open it, or its thread"],
  ["[ ]", "Go to the previous or the next conversation"],
  ["Esc", "Close the thread"],
  ["?", "Show these keys"],
];

export function showKeys(): void {
  document.querySelector("dialog")?.showModal();
}

/** Moves among the entries of a thread if one is open, and else of the main view. */
function step(by: 1 | -1): void {
  const scroller = [...document.querySelectorAll(".scroller")].at(-1);
  const items = [...(scroller?.querySelectorAll<HTMLElement>(".item") ?? [])];
  const { top = 0, bottom = 0 } = scroller?.getBoundingClientRect() ?? {};
  const shown = items.filter(
    (item) => item.getBoundingClientRect().bottom > top && item.getBoundingClientRect().top < bottom,
  );
  const focused = shown.find((item) => item.contains(document.activeElement));
  const next = focused ? items[items.indexOf(focused) + by] : shown.at(by === 1 ? 0 : -1);
  next?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: "nearest" });
}

function stepConversation(by: 1 | -1): void {
  const links = [...document.querySelectorAll<HTMLElement>("nav .conversation")];
  links.at((links.findIndex((link) => link.ariaCurrent === "page") + by) % links.length)?.click();
}

const ACTIONS: Record<string, () => void> = {
  j: () => step(1),
  k: () => step(-1),
  "[": () => stepConversation(-1),
  "]": () => stepConversation(1),
  "/": () => document.querySelector<HTMLInputElement>("#search")?.select(),
  "?": showKeys,
  Escape: () => document.querySelector<HTMLElement>(".shade, .close-thread")?.click(),
};

function onKey(event: KeyboardEvent): void {
  const { key, target } = event;
  if (event.metaKey || (event.ctrlKey && !event.altKey) || document.querySelector("dialog[open]")) return;
  if (target instanceof HTMLInputElement && target.type !== "checkbox") {
    if (key === "Escape") target.blur();
  } else if (key === "Enter" && target instanceof HTMLElement && target.matches("article")) {
    target.querySelector<HTMLElement>(".open-thread")?.click();
  } else if (Object.hasOwn(ACTIONS, key)) {
    event.preventDefault();
    ACTIONS[key]?.();
  }
}

export function Keys(): VNode {
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  return (
    <dialog aria-labelledby="keys-title">
      <h2 id="keys-title">Keys</h2>
      <dl>
        {KEYS.map(([keys = "", effect]) => (
          <div key={keys}>
            <dt>
              {keys.split(" ").map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{effect}</dd>
          </div>
        ))}
      </dl>
      <button
        type="button"
        class="button"
        onClick={(event) => event.currentTarget.closest("dialog")?.close()}
      >
        Close
      </button>
    </dialog>
  );
}
