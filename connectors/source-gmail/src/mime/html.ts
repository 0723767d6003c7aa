// An HTML body as the text that its reader sees.
import { compile } from "html-to-text";

const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"];
/** Stands where the converter gave up. It is a noncharacter, which no text has a use for. */
const TOO_DEEP = "\uFDD0";
const TAG = /<\/?([a-z][^\s/<>]*)(?:[\s/][^<>]*)?>/gi;
const UNSEEN = /^(style|script|title)$/i;
const BREAKS_LINE = /^(br|div|p|li|tr|td|th|h[1-6]|blockquote|pre|table)$/i;

const convert = compile({
  wordwrap: false,
  // A reply or a template often has text outside <body>, and mail programs show it.
  baseElements: { selectors: [] },
  // The walk is recursive, so unclosed tags by the thousand would overflow the stack.
  limits: { maxDepth: 400, ellipsis: TOO_DEEP, maxInputLength: Infinity },
  selectors: [
    { selector: "a", options: { hideLinkHrefIfSameAsText: true } },
    { selector: "img", format: "skip" },
    { selector: "title", format: "skip" },
    // Mail uses tables for layout, and cells would run together.
    ...["td", "th"].map((selector) => ({
      selector,
      format: "block",
      options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
    })),
    ...HEADINGS.map((selector) => ({ selector, options: { uppercase: false } })),
  ],
});

export function htmlToText(html: string): string {
  const text = convert(html);
  if (!text.includes(TOO_DEEP) || html.includes(TOO_DEEP)) return text;
  // What is nested too deeply loses its layout, and keeps its words.
  const flat = html.replace(TAG, (tag: string, name: string) => {
    if (UNSEEN.test(name)) return tag;
    return BREAKS_LINE.test(name) ? "<br>" : "";
  });
  return convert(flat)
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
