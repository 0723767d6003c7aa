// Discord's Markdown, and the forms under "Message Formatting" in its API reference.
import { markupReader, momentText, type Rule, styled, type Text, textIn } from "@gapless/model";

const RULES: Rule[] = [
  [/\\([^\p{L}\p{N}\s])/u, (character) => character],
  [/```(?:[\w+#.-]{0,20}\n)?([\s\S]+?)\n?```/, (code = "") => styled(code, ["pre"])],
  [/``((?:[^`]|`(?!`))+)``|`([^`]+)`/, (double, single) => styled(double ?? single ?? "", ["code"])],
  [/^>>> /, () => ({ opens: "quote", until: "text's end" })],
  [/^> /, () => ({ opens: "quote", until: "line's end" })],
  [/^#{1,3} /, () => ({ opens: "heading", until: "line's end" })],
  [/^-# /, () => ""],
  [/^( {0,8})[-*] /, (margin) => `${margin}• `],
  [/<@!?(\d+)>/, (id = "") => ({ mention: "person", id })],
  [/<@&(\d+)>/, (id = "") => ({ mention: "group", id })],
  [/<#(\d+)>/, (id = "") => ({ mention: "conversation", id })],
  [/<a?(:\w+:)\d+>/, (emoji) => emoji],
  [/<(\/[^<>:\n]+):\d+>/, (command) => command],
  [/<t:(-?\d+)(?::[a-zA-Z])?>/, (seconds) => momentText(Number(seconds) * 1000)],
  [
    /\[([^[\]\n]+)\]\(<?(https?:\/\/(?:[^\s()<>]|\([^\s()<>]*\))+)>?\)/,
    (label, link) => styled(markdown(label), [], link),
  ],
  // Marks inside an address are part of it, but not the punctuation at its end.
  [
    /<(https?:\/\/[^\s<>]+)>|(https?:\/\/[^\s<]{0,2000}[^\s<.,:;!?"')\]*_~|])/,
    (bracketed, bare) => ({ text: bracketed ?? bare ?? "", link: bracketed ?? bare }),
  ],
];

const read = markupReader({
  rules: RULES,
  marks: {
    "**": { styles: ["bold"] },
    "*": { styles: ["italic"], needs: "touching" },
    _: { styles: ["italic"], needs: "word's edge" },
    "~~": { styles: ["strike"] },
    // An underline and a spoiler read as plain text.
    __: { styles: [] },
    "||": { styles: [] },
  },
  marksCrossLines: true,
});

export function markdown(value: unknown): Text {
  return read(textIn(value) ?? "");
}
