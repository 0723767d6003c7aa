// Slack's mrkdwn: https://docs.slack.dev/messaging/formatting-message-text/
import { markupReader, momentText, type Rule, type Span, styled, type Text, textIn } from "@gapless/model";
import { emojiNamed } from "./emoji.ts";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">" };
const ENTITY = /&(amp|lt|gt);/g;

const entity: Rule = [ENTITY, (name = "") => ENTITIES[name]];
const reference: Rule = [/<([^<>|\n]+)(?:\|([^<>]*))?>/, (target = "", label) => referenceTo(target, label)];
const emoji: Rule = [/:([a-z\d_+-]+(?:::skin-tone-\d)?):/, (name = "") => emojiNamed(name)];

const readUnstyled = markupReader({ rules: [entity, reference] });
const readPlain = markupReader({ rules: [entity, emoji] });
const readMrkdwn = markupReader({
  rules: [
    [/```\n?([\s\S]+?)\n?```/, (code = "") => styled(readUnstyled(code), ["pre"])],
    [/`([^`\n]+)`/, (code = "") => styled(readUnstyled(code), ["code"])],
    [/^(?:&gt;){3} ?/, () => ({ opens: "quote", until: "text's end" })],
    // An app's blocks come back as it wrote them, with no entity for the sign.
    [/^(?:&gt;|>) ?/, () => ({ opens: "quote", until: "line's end" })],
    entity,
    reference,
    emoji,
  ],
  marks: {
    "*": { styles: ["bold"], needs: "word's edge" },
    _: { styles: ["italic"], needs: "word's edge" },
    "~": { styles: ["strike"], needs: "word's edge" },
  },
});

export function mrkdwn(value: unknown): Text {
  return readMrkdwn(textIn(value) ?? "");
}

/** Text in which an app has turned styles off. Its mentions and links still count. */
export function unstyled(value: unknown): Text {
  return readUnstyled(textIn(value) ?? "");
}

export function plainText(value: unknown): Text {
  return readPlain(textIn(value) ?? "");
}

function unescaped(text: string): string {
  return text.replace(ENTITY, (whole, name: string) => ENTITIES[name] ?? whole);
}

function referenceTo(target: string, escapedLabel = ""): Span | undefined {
  const label = textIn(unescaped(escapedLabel));
  const name = label?.replace(/^[@#]/, "");
  if (target.startsWith("@")) return { mention: "person", id: target.slice(1), name };
  if (target.startsWith("#")) return { mention: "conversation", id: target.slice(1), name };
  if (target.startsWith("!")) {
    const [command, id = ""] = target.slice(1).split("^");
    if (command === "subteam") return { mention: "group", id, name };
    if (command === "date") return label ?? momentText(Number(id) * 1000);
    return `@${name ?? command}`;
  }
  if (!/^[a-z][a-z\d+.-]*:/i.test(target)) return undefined;
  const link = unescaped(target);
  return { text: label ?? link.replace(/^mailto:/, ""), link };
}
