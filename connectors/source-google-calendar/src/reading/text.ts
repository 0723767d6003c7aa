// An event's description, which is HTML if it was written in Google Calendar, and otherwise mostly plain.
import { merged, type Span, type Style, styled, type Text, textIn } from "@gapless/model";
import { Parser } from "htmlparser2";

/** Plain text has brackets too, as around addresses, so only these tags tell. */
const HTML = /<\/?(?:a|b|br|div|em|h\d|html|html-blob|i|li|ol|p|span|strong|table|u|ul)[\s/>]/i;
const BLOCK = /^(?:blockquote|div|h\d|li|ol|p|pre|td|th|tr|ul)$/;
const UNSEEN = /^(?:script|style|title)$/;
const STYLES: ReadonlyMap<string, Style> = new Map([
  ["b", "bold"],
  ["strong", "bold"],
  ["i", "italic"],
  ["em", "italic"],
  ["s", "strike"],
  ["code", "code"],
]);

interface Look {
  styles: Style[];
  link?: string | undefined;
  isUnseen?: boolean | undefined;
}

export function description(value: unknown): Text {
  const source = textIn(value) ?? "";
  if (!HTML.test(source)) return source;
  const spans: Span[] = [];
  const looks: Look[] = [];
  const look = (): Look => looks.at(-1) ?? { styles: [] };
  // Breaks are written once words follow them, so that none stands at either end.
  let breaks = 0;
  const write = (text: string): void => {
    spans.push("\n".repeat(spans.length > 0 ? breaks : 0), ...styled(text, look().styles, look().link));
    breaks = 0;
  };
  new Parser({
    onopentag(name, { href }) {
      if (name === "br") breaks++;
      if (BLOCK.test(name)) breaks ||= 1;
      if (name === "li") write("• ");
      const { styles, link, isUnseen } = look();
      const style = STYLES.get(name);
      looks.push({
        styles: style && !styles.includes(style) ? [...styles, style] : styles,
        link: name === "a" ? href : link,
        isUnseen: isUnseen || UNSEEN.test(name),
      });
    },
    onclosetag(name) {
      looks.pop();
      if (BLOCK.test(name)) breaks ||= 1;
    },
    ontext(text) {
      if (!look().isUnseen && (breaks === 0 || text.trim())) write(text);
    },
  }).end(source);
  return merged(spans);
}
