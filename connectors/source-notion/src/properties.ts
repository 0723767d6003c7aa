// A page object cuts some properties at 25 references. This fetches their whole values.
import { gravest, isObject, type JsonObject, listAll, path } from "@gapless/core";
import * as z from "zod";
import { LARGEST_PAGE } from "./api.ts";
import type { Notion } from "./client.ts";
import { fieldOf, propertiesOf, type Whole } from "./objects.ts";

const MOST_REFERENCES = 25;
const LIST_TYPES = new Set(["title", "rich_text", "people", "relation"]);
/** The types of a rollup or formula that Notion has not computed, such as a median. */
const NOT_COMPUTED = new Set(["unsupported", "incomplete"]);

const Item = z.looseObject({ type: z.string() });
const Answer = z.union([
  z.object({
    results: z.array(Item),
    next_cursor: z.string().nullable(),
    property_item: z.looseObject({ rollup: z.looseObject({ type: z.string() }).optional() }).optional(),
  }),
  Item.extend({ object: z.literal("property_item") }),
]);

/** The names of the properties whose values may be incomplete. */
export function cutProperties(page: Whole): string[] {
  const properties = Object.entries(propertiesOf(page));
  const hasLongRelation = properties.some(
    ([, property]) => fieldOf(property, "type") === "relation" && fieldOf(property, "has_more"),
  );
  const isCut = (property: unknown): boolean => {
    if (!isObject(property)) return false;
    const type = String(property.type);
    const { has_more, [type]: value } = property;
    // These are computed from the cut relation.
    if (type === "rollup" || type === "formula") return hasLongRelation;
    if (type === "relation" || !LIST_TYPES.has(type) || !Array.isArray(value)) return has_more === true;
    const references =
      type === "people" ? value : value.filter((part) => isObject(part) && part.type === "mention");
    return references.length >= MOST_REFERENCES;
  };
  return properties.filter(([, property]) => isCut(property)).map(([name]) => name);
}

/** A property that cannot be completed keeps the value that the page has, and is reported as missing. */
export async function completeProperties(
  notion: Notion,
  page: Whole,
  names: string[],
): Promise<{ page: Whole; missing: unknown }> {
  const errors: unknown[] = [];
  const complete = async (name: string, property: unknown): Promise<unknown> => {
    if (!names.includes(name) || !isObject(property)) return property;
    try {
      const type = String(property.type);
      const fetched = await wholeValue(notion, page, name, property);
      return saysLess(fetched[type], property[type]) ? property : fetched;
    } catch (error) {
      errors.push(error);
      return property;
    }
  };
  const properties = await Promise.all(
    Object.entries(propertiesOf(page)).map(async ([name, property]) => [
      name,
      await complete(name, property),
    ]),
  );
  const completed = { ...page, properties: Object.fromEntries(properties) };
  return { page: completed, missing: gravest(errors) };
}

/** A value is a list, or a rollup's or formula's result under the name of its type. */
function saysLess(fetched: unknown, known: unknown): boolean {
  if (known === undefined || known === null) return false;
  if (Array.isArray(known)) return !Array.isArray(fetched) || fetched.length < known.length;
  if (!isObject(known) || !("type" in known)) return fetched === undefined || fetched === null;
  const type = String(fieldOf(fetched, "type"));
  return NOT_COMPUTED.has(type) || saysLess(fieldOf(fetched, type), known[String(known.type)]);
}

async function wholeValue(
  notion: Notion,
  page: Whole,
  name: string,
  property: JsonObject,
): Promise<JsonObject> {
  const [id, type] = [String(property.id), String(property.type)];
  // Property ids arrive percent-encoded.
  const route = `${path`pages/${page.id}`}/properties/${id.replace(/[^\w%.~-]/g, encodeURIComponent)}`;
  const subject = { name: `the rest of "${name}" on page ${page.id}` };
  let last: z.input<typeof Answer> | undefined;
  let count = 0;
  // Items have no ids, so their places tell them apart when the listing restarts.
  const placed = await listAll(
    async (cursor, size) => {
      last = await notion.callAbout({ path: route, page: { cursor, size }, subject }, Answer);
      if (!cursor) count = 0;
      const list = Answer.options[0].safeParse(last).data;
      return {
        records: (list?.results ?? []).map((item) => ({ item, place: count++ })),
        token: list?.next_cursor,
      };
    },
    ({ place }) => String(place),
    LARGEST_PAGE,
  );
  const items = placed.map(({ item }) => item);
  if (LIST_TYPES.has(type))
    return {
      ...property,
      [type]: items.map((item) => item[type]),
      ...(type === "relation" && { has_more: false }),
    };

  // A rollup is final only on the last page.
  const rollup = Answer.options[0].safeParse(last).data?.property_item?.rollup;
  if (!rollup) return { ...property, [type]: Item.safeParse(last).data?.[type] ?? property[type] };
  const array = items.map((item) => ({
    type: item.type,
    [item.type]: LIST_TYPES.has(item.type) ? [item[item.type]] : item[item.type],
  }));
  return { ...property, rollup: rollup.type === "array" ? { ...rollup, array } : rollup };
}
