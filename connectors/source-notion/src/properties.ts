// A page object cuts some properties at 25 references. This fetches their whole values.
import { isObject, listAll, path } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "./client.ts";
import type { Property, Whole } from "./objects.ts";

const MOST_REFERENCES = 25;
const LIST_TYPES = new Set(["title", "rich_text", "people", "relation"]);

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
  const properties = Object.entries(page.properties ?? {});
  const hasLongRelation = properties.some(
    ([, property]) => property.type === "relation" && property.has_more,
  );
  const isCut = (property: Property): boolean => {
    const { type = "", has_more } = property;
    const value = property[type];
    // These are computed from the cut relation.
    if (type === "rollup" || type === "formula") return hasLongRelation;
    if (type === "relation" || !LIST_TYPES.has(type) || !Array.isArray(value)) return has_more === true;
    const references =
      type === "people" ? value : value.filter((part) => isObject(part) && part.type === "mention");
    return references.length >= MOST_REFERENCES;
  };
  return properties.filter(([, property]) => isCut(property)).map(([name]) => name);
}

export async function completeProperties(notion: Notion, page: Whole, names: string[]): Promise<Whole> {
  const completed = await Promise.all(
    Object.entries(page.properties ?? {}).map(async ([name, property]) => [
      name,
      names.includes(name)
        ? await notion.unlessRefused(wholeValue(notion, page, name, property), property)
        : property,
    ]),
  );
  return { ...page, properties: Object.fromEntries(completed) };
}

async function wholeValue(notion: Notion, page: Whole, name: string, property: Property): Promise<Property> {
  const { id = "", type = "" } = property;
  // Property ids arrive percent-encoded.
  const route = `${path`pages/${page.id}`}/properties/${id.replace(/[^\w%.~-]/g, encodeURIComponent)}`;
  const subject = { name: `the rest of "${name}" on page ${page.id}` };
  let last: z.input<typeof Answer> | undefined;
  let count = 0;
  // Items have no ids, so their places tell them apart when the listing restarts.
  const placed = await listAll(
    async (cursor) => {
      last = await notion.api.call({ path: route, page: { cursor }, subject }, Answer);
      if (!cursor) count = 0;
      const list = Answer.options[0].safeParse(last).data;
      return {
        records: (list?.results ?? []).map((item) => ({ item, place: count++ })),
        token: list?.next_cursor,
      };
    },
    ({ place }) => String(place),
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
