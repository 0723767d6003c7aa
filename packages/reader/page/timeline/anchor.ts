// Keeps what is being read where it is, while entries come and go above it and pictures take their size.

/** An entry, and how far below the top of the view it starts. "end" follows the last entry. */
export type Anchor = { id: string; offset: number } | "end";

export class Anchoring {
  anchor: Anchor;
  readonly #scroller: HTMLElement;
  /** Where this last left the view. Any other position is the reader's doing. */
  #top = 0;

  constructor(scroller: HTMLElement, anchor: Anchor) {
    this.#scroller = scroller;
    this.anchor = anchor;
  }

  /** Before the entries change, and after each scroll. True if the reader has moved. */
  note(hasNewer: boolean): boolean {
    const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
    if (scrollTop === this.#top) return false;
    this.#top = scrollTop;
    const first = this.#entries().find((entry) => this.#offsetOf(entry) + entry.offsetHeight > 0);
    const isAtEnd = !hasNewer && scrollHeight - scrollTop - clientHeight < 2;
    this.anchor = isAtEnd || !first ? "end" : { id: first.dataset.id ?? "", offset: this.#offsetOf(first) };
    return true;
  }

  restore(): void {
    const { anchor } = this;
    const scroller = this.#scroller;
    const entry = anchor !== "end" && this.#entries().find(({ dataset }) => dataset.id === anchor.id);
    if (anchor === "end") scroller.scrollTop = scroller.scrollHeight;
    else if (entry) scroller.scrollTop += this.#offsetOf(entry) - anchor.offset;
    this.#top = scroller.scrollTop;
  }

  #entries(): HTMLElement[] {
    return [...this.#scroller.querySelectorAll<HTMLElement>("[data-id]")];
  }

  #offsetOf(entry: HTMLElement): number {
    return entry.getBoundingClientRect().top - this.#scroller.getBoundingClientRect().top;
  }
}
