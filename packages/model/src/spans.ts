// Putting text together from its parts.
import type { Span, Style, Styled, Text } from "./text.ts";

export function spansOf(text: Text | Span): Span[] {
  return Array.isArray(text) ? text : [text];
}

function isStyled(span: Span | undefined): span is Styled {
  return typeof span === "object" && "text" in span;
}

/** Neighbours that look the same become one, and text that is all plain becomes a string. */
export function merged(spans: Span[]): Text {
  const result: Span[] = [];
  for (const given of spans) {
    const span = isStyled(given) && !given.link && !given.styles?.length ? given.text : given;
    const last = result.at(-1);
    if (span === "" || (isStyled(span) && span.text === "" && !span.link)) continue;
    if (typeof span === "string" && typeof last === "string") result[result.length - 1] = last + span;
    else if (isStyled(span) && isStyled(last) && looksSame(last, span))
      result[result.length - 1] = { ...last, text: last.text + span.text };
    else result.push(span);
  }
  const [first = ""] = result;
  return result.length <= 1 && typeof first === "string" ? first : result;
}

function looksSame(a: Styled, b: Styled): boolean {
  return a.link === b.link && String(a.styles) === String(b.styles);
}

/** Empty parts are left out, with their separators. */
export function joined(parts: (Text | Span | undefined)[], separator = "\n"): Text {
  const present = parts.map((part) => merged(spansOf(part ?? ""))).filter((part) => part !== "");
  return merged(present.flatMap((part, index) => [index > 0 ? separator : "", ...spansOf(part)]));
}

/** Mentions stay as they are. */
export function styled(text: Text | Span, styles: Style[], link?: string): Span[] {
  if (styles.length === 0 && !link) return spansOf(text);
  return spansOf(text).map((span) => {
    const inner = typeof span === "string" ? { text: span } : span;
    if (!isStyled(inner)) return span;
    const all = [...new Set([...(inner.styles ?? []), ...styles])].sort();
    return { text: inner.text, styles: all.length > 0 ? all : undefined, link: inner.link ?? link };
  });
}

/** A mention reads as the name that it came with, if any. */
export function wordsOf(text: Text): string {
  return spansOf(text)
    .map((span) => (typeof span === "string" ? span : isStyled(span) ? span.text : (span.name ?? "")))
    .join("");
}

/** A moment that a service shows in each reader's own time zone. */
export function momentText(time: number): string | undefined {
  const iso: string | null = new Date(time).toJSON();
  return iso?.replace(/T(\d\d:\d\d).*/, " $1 UTC");
}
