import { type JsonObject, objectsIn } from "@gapless/core/json";
import { type Card, joined, type ListedFile, numberIn, objectIn, pollCard, textIn } from "@gapless/model";

/** A photo or a document. Only those have an id. */
export function listedFiles(entry: string, { id, type, file_name, size }: JsonObject): ListedFile[] {
  return id ? [{ id: `${entry}/${id}`, name: textIn(file_name) ?? String(type), size: numberIn(size) }] : [];
}

export function mediaCards(media: JsonObject): Card[] {
  const { type, title, description, performer, url, emoji, latitude, longitude } = media;
  const details = objectIn(media.details);
  if (type === "poll") return [cardOfPoll(details)];
  if (type === "sticker") return [{ title: `Sticker: ${textIn(emoji) ?? ""}` }];
  const text = joined([
    ...[performer, description, details.description, details.address].map(textIn),
    typeof latitude === "number" ? `${latitude}, ${longitude}` : undefined,
    // A contact, or a throw of dice.
    joined([details.first_name, details.last_name, details.phone_number, details.emoticon].map(textIn), " "),
    ...checklistIn(details),
  ]);
  const heading = textIn(title) ?? textIn(details.title);
  return heading || text ? [{ title: heading, link: textIn(url), text: text || undefined }] : [];
}

/** Text in `details` is an object that has the entities too. */
function wordsIn(value: unknown): string | undefined {
  return textIn(objectIn(value).text);
}

function checklistIn({ todo }: JsonObject): (string | undefined)[] {
  const { title, list } = objectIn(todo);
  return [title, ...objectsIn(list).map((item) => item.title)].map(wordsIn);
}

function cardOfPoll({ poll, results }: JsonObject): Card {
  const { question, answers } = objectIn(poll);
  const counts = objectsIn(objectIn(results).results);
  return pollCard(
    wordsIn(question),
    objectsIn(answers).map(({ text, option }) => ({
      text: wordsIn(text),
      votes: numberIn(counts.find((count) => count.option === option)?.voters),
    })),
  );
}
