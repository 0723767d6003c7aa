// Notion-flavored Markdown (v2), as Notion writes it: styles are tags, and any other "<" is escaped.
// https://developers.notion.com/guides/data-apis/migrate-to-notion-flavored-markdown
import { markupReader, type Rule, type Span, type Style, styled, type Text, textIn } from "@gapless/model";
import { BULLET, checkbox } from "./text.ts";

const STYLES: ReadonlyMap<string, Style> = new Map([
  ["b", "bold"],
  ["i", "italic"],
  ["s", "strike"],
  ["code", "code"],
  ["quote", "quote"],
  ...["h1", "h2", "h3", "h4"].map((tag): [string, Style] => [tag, "heading"]),
]);
/** A hosted file's link lasts an hour, so only these tags give one. */
const LINKS = new Set(["bookmark", "embed"]);

const RULES: Rule[] = [
  [/\\([^\p{L}\p{N}\s])/u, (character) => character],
  // Code that holds a fence has a longer one around it.
  ...["````", "```"].map((fence): Rule => {
    const pattern = `^[ \\t]*${fence}[^\`\\n]*\\n([\\s\\S]*?)\\n?(?:^[ \\t]{0,99}${fence}$|(?![\\s\\S]))`;
    return [new RegExp(pattern), (code = "") => styled(code, ["pre"])];
  }),
  [/^#{1,6} /, () => ({ opens: "heading", until: "line's end" })],
  [/^> ?/, () => ({ opens: "quote", until: "line's end" })],
  [/^([ \t]*)- (?:\[([ x])\] )?/, (margin, box) => margin + (box ? checkbox(box === "x") : BULLET)],
  // A divider, the line below a table's head, and the fence of an equation.
  [/^(?:[-|][-|: ]{2,}|\$\$)$\n{0,2}/, () => ""],
  [/^\| |(?<!\\) \|$/, () => ""],
  [
    /(!?)\[((?:[^[\]\\\n]|\\.)*)\]\(([^\s()]*)\)/,
    (isImage, label, link) => styled(markdown(label), [], isImage ? undefined : link),
  ],
  [/<mention ([^<>]*)>(?:([^<]*)<\/mention>)?/, (attributes = "", name) => mentionOf(attributes, name)],
  // A tag that has a line to itself takes the line with it.
  [/^[ \t]*<(\/?)(?!date|bookmark|embed|mention)([a-z][\w-]*)((?:\s[^<>]*)?)>$\n?/, tagOf],
  [/<(\/?)([a-z][\w-]*)((?:[\s/][^<>]*)?)>/, tagOf],
];

const read = markupReader({ rules: RULES });

export function markdown(value: unknown): Text {
  return read(textIn(value) ?? "");
}

function attribute(attributes: string, name: string): string | undefined {
  return new RegExp(`(?:^|\\s)${name}="([^"]*)"`).exec(attributes)?.[1];
}

function mentionOf(attributes: string, label: string | undefined): Span | Text {
  const url = attribute(attributes, "url") ?? "";
  const [scheme, id = ""] = url.split("://");
  if (scheme === "user") return { mention: "person", id, name: textIn(label) };
  return styled(markdown(label), [], scheme === "https" ? url : undefined);
}

function tagOf(isEnd: string | undefined, name = "", attributes = ""): ReturnType<Rule[1]> {
  const style = STYLES.get(name);
  if (style) return isEnd ? { closes: style } : { opens: style, until: "text's end" };
  if (isEnd) return "";
  const value = (key: string): string | undefined => attribute(attributes, key);
  if (name === "br") return "\n";
  if (name === "li") return BULLET;
  if (name === "todo") return checkbox(value("checked") === "true");
  if (name === "date")
    return [value("start"), value("start-time"), value("end") && "to", value("end"), value("end-time")]
      .filter(Boolean)
      .join(" ");
  return LINKS.has(name) ? { text: value("source") ?? "", link: value("source") } : "";
}
