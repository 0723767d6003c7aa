// What a message shows below its own text.
import { isObject, type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Card,
  joined,
  numberIn,
  objectIn,
  pollCard,
  styled,
  type Text,
  textIn,
  wordsOf,
} from "@gapless/model";
import { markdown } from "./text.ts";

export function cardsOf(message: JsonObject): Card[] {
  return [
    ...forwardsIn(message).flatMap((copy) => [
      { title: "Forwarded", text: markdown(copy.content) },
      ...cardsOf(copy),
    ]),
    ...objectsIn(message.embeds).map(embedCard),
    { text: componentsText(message.components) },
    ...(isObject(message.poll) ? [cardOfPoll(message.poll)] : []),
    ...objectsIn(message.sticker_items).map(({ name }) => ({ title: `Sticker: ${textIn(name) ?? ""}` })),
  ].filter(({ title, text }: Card) => title || text);
}

export function forwardsIn(message: JsonObject): JsonObject[] {
  return objectsIn(message.message_snapshots).map((snapshot) => objectIn(snapshot.message));
}

function embedCard({ title, url, author, description, fields, footer }: JsonObject): Card {
  const text = joined([
    styled(textIn(objectIn(author).name) ?? "", ["bold"]),
    markdown(description),
    ...objectsIn(fields).map(({ name, value }) =>
      joined([styled(markdown(name), ["bold"]), markdown(value)], ": "),
    ),
    textIn(objectIn(footer).text),
  ]);
  return { title: textIn(wordsOf(markdown(title))), link: textIn(url), text: text || undefined };
}

/** A bot can lay out a whole message in components, and leave `content` empty. */
function componentsText(components: unknown): Text {
  return joined(
    objectsIn(components).flatMap((component) => [
      markdown(component.content),
      styled(textIn(component.label) ?? "", [], textIn(component.url)),
      componentsText(component.components),
      componentsText([component.accessory]),
    ]),
  );
}

function cardOfPoll({ question, answers, results }: JsonObject): Card {
  const counts = objectsIn(objectIn(results).answer_counts);
  return pollCard(
    textIn(objectIn(question).text),
    objectsIn(answers).map(({ answer_id, poll_media }) => ({
      text: textIn(objectIn(poll_media).text),
      votes: numberIn(counts.find(({ id }) => id === answer_id)?.count),
    })),
  );
}
