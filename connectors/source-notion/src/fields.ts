// Parts that several of Notion's record schemas have.
import { field, isObject } from "@gapless/core";
import { propertiesOf, type Whole } from "./objects.ts";

const { text, integer, flag, timestamp, json, list, object, each } = field;

const UserReference = object({ object: text, id: text });

export const RichTextField = list(
  object({
    ...each(text, "type plain_text href"),
    text: object({ content: text, link: object({ url: text }) }),
    ...each(json, "mention equation"),
    annotations: object({ ...each(flag, "bold italic strikethrough underline code"), color: text }),
  }),
);

export const Parent = object({
  ...each(text, "type page_id block_id database_id data_source_id agent_id"),
  workspace: flag,
  sequence_number: integer,
});

export const objectFields = {
  ...each(text, "object id request_id"),
  ...each(timestamp, "created_time last_edited_time"),
  created_by: UserReference,
  last_edited_by: UserReference,
  parent: Parent,
};

export const documentFields = {
  ...objectFields,
  ...each(flag, "archived in_trash is_archived is_locked"),
  ...each(text, "url public_url"),
  ...each(json, "icon cover"),
};

export const NamedProperties = list(object({ name: text, value: json }));

/** Airbyte's shape: a list, so that a property's name need not be a column's. */
export function named(object: Whole): { name: string; value: object }[] {
  return Object.entries(propertiesOf(object)).flatMap(([name, value]) =>
    isObject(value) ? [{ name, value }] : [],
  );
}
