import type { JsonObject } from "@gapless/core/json";
import {
  type Fact,
  idIn,
  joined,
  numberIn,
  objectIn,
  styled,
  type Text,
  textIn,
  timeIn,
} from "@gapless/model";
import { filesOfBlock } from "../files/found.ts";
import { listedFiles } from "./files.ts";
import { pageEntry, WORKSPACE } from "./pages.ts";
import { BULLET, checkbox, linkTo, richText } from "./text.ts";

export function blockFacts(block: JsonObject): Fact[] {
  const [id, page] = [idIn(block.id), idIn(block.page_id)];
  const type = textIn(block.type) ?? "";
  const [body, parent] = [objectIn(block[type]), objectIn(block.parent)];
  const piece: Fact = {
    is: "piece",
    entry: page,
    id,
    parent: textIn(parent.block_id),
    position: numberIn(parent.sequence_number) ?? 0,
    // A format with columns has none for a type that is newer than the connector.
    text: textOf(type, body) || (textIn(block.plain_text) ?? ""),
    files: listedFiles(filesOfBlock(block)),
    replacesEarlier: block._gapless_replaces_page_id === true || undefined,
  };
  const time = timeIn(block.created_time);
  if (piece.parent || time === undefined) return [piece];
  // Where no stream describes the page, its oldest block dates it.
  return [piece, WORKSPACE, { ...pageEntry({ ...block, id: page, parent: {} }), detail: -time }];
}

function textOf(type: string, body: JsonObject): Text {
  const text = richText(body.rich_text);
  const caption = richText(body.caption);
  if (type.startsWith("heading_")) return styled(text, ["heading"]);
  switch (type) {
    // A block does not know its number in a list.
    case "numbered_list_item":
    case "bulleted_list_item":
      return joined([BULLET, text], "");
    case "to_do":
      return joined([checkbox(body.checked === true), text], "");
    case "quote":
      return styled(text, ["quote"]);
    case "code":
      return joined([styled(text, ["pre"]), caption]);
    case "callout":
      return joined([textIn(objectIn(body.icon).emoji), text], " ");
    case "table_row":
      return joined([body.cells].flat().map(richText), " | ");
    case "link_to_page": {
      const target = textIn(body.page_id) ?? textIn(body.database_id);
      return target ? [{ mention: "conversation", id: target, name: linkTo(target) }] : "";
    }
    default: {
      const link = textIn(body.url) ?? textIn(objectIn(body.external).url);
      return joined([text, caption, link && { text: link, link }]);
    }
  }
}
