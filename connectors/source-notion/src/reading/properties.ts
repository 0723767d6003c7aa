// A row's properties: https://developers.notion.com/reference/page-property-values
import { isObject, type JsonObject, objectsIn } from "@gapless/core/json";
import { type Card, joined, objectIn, styled, type Text, textIn } from "@gapless/model";
import { richText } from "./text.ts";

/** The entry shows these itself. */
const LEFT_OUT: ReadonlySet<unknown> = new Set([
  "title",
  "created_time",
  "created_by",
  "last_edited_time",
  "last_edited_by",
]);

export function propertyCards(properties: JsonObject[]): Card[] | undefined {
  const lines = properties.map(({ name, value }) => {
    const text = LEFT_OUT.has(objectIn(value).type) ? "" : valueText(objectIn(value));
    return text && joined([styled(String(name), ["bold"]), text], ": ");
  });
  const text = joined(lines);
  return text ? [{ text }] : undefined;
}

/** A formula and a rollup hold a value of the same form as a property. */
function valueText(property: JsonObject): Text {
  const { type } = property;
  const value = property[String(type)];
  const each = (textOf: (item: JsonObject) => Text): Text =>
    joined(objectsIn([value].flat()).map(textOf), ", ");
  switch (type) {
    case "title":
    case "rich_text":
      return richText(value);
    case "people":
      return each(({ id, name }) => [{ mention: "person", id: String(id), name: textIn(name) }]);
    case "relation":
      return each(({ id }) => [{ mention: "conversation", id: String(id) }]);
    case "date":
      return each(({ start, end }) => joined([textIn(start), textIn(end)], " to "));
    case "unique_id":
      return each(({ prefix, number }) => [prefix, number].filter(Boolean).join("-"));
    case "formula":
    case "rollup":
    case "array":
      return each(valueText);
    case "url":
      return styled(textIn(value) ?? "", [], textIn(value));
    default:
      if (typeof value === "boolean") return value ? "Yes" : "No";
      // Options, files and places have names.
      if (isObject(value) || Array.isArray(value)) return each(({ name }) => textIn(name) ?? "");
      return String(value ?? "");
  }
}
