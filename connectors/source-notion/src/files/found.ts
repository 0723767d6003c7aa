// The places in a page, a block or a comment at which a file can be.
import { hash } from "node:crypto";
import { unescape as unescapeName } from "node:querystring";
import { type JsonObject, objectsIn } from "@gapless/core/json";
import { objectIn } from "@gapless/model";

const FILE_BLOCKS = new Set(["image", "video", "audio", "pdf", "file"]);

export interface Place {
  /** A block's type, or else "icon", "cover", "property" or "comment". */
  kind: string;
  block_id?: string;
  property_id?: string;
  property_name?: string;
  comment_id?: string;
}

export interface FoundFile {
  /** The same for one upload in one place, however its link is signed. */
  id: string;
  place: Place;
  name: string | undefined;
  link: string;
  /** False for an address that a user typed. */
  isHosted: boolean;
  expiresAt: number;
}

export function filesOfPage(page: JsonObject): FoundFile[] {
  const inProperties = Object.entries(objectIn(page.properties)).flatMap(([name, property]) => {
    const place = {
      kind: "property",
      property_id: String(objectIn(property).id ?? name),
      property_name: name,
    };
    return objectsIn(objectIn(property).files).flatMap((file) => fileAt(place, file));
  });
  return [...["icon", "cover"].flatMap((kind) => fileAt({ kind }, page[kind])), ...inProperties];
}

export function filesOfBlock(block: JsonObject): FoundFile[] {
  const kind = String(block.type);
  return FILE_BLOCKS.has(kind)
    ? fileAt({ kind, block_id: String(block.id) }, block[kind])
    : fileAt({ kind: "icon", block_id: String(block.id) }, objectIn(block[kind]).icon);
}

export function filesOfComment(comment: JsonObject): FoundFile[] {
  const place = { kind: "comment", comment_id: String(comment.id) };
  return objectsIn(comment.attachments).flatMap((file) => fileAt(place, file));
}

function fileAt(place: Place, value: unknown): FoundFile[] {
  const { file, external, name } = objectIn(value);
  const hosted = objectIn(file).url;
  const link = hosted ?? objectIn(external).url;
  if (typeof link !== "string" || link === "") return [];
  const isHosted = link === hosted;
  // A file has no id of its own, but the path of its link holds that of its upload.
  const path = URL.parse(link)?.pathname ?? "";
  const { kind, block_id, property_id, comment_id } = place;
  const identity = JSON.stringify([kind, block_id ?? property_id ?? comment_id, isHosted ? path : link]);
  return [
    {
      id: hash("sha256", identity, "hex").slice(0, 20),
      place,
      name: typeof name === "string" && name !== "" ? name : nameIn(path),
      link,
      isHosted,
      expiresAt: Date.parse(String(objectIn(file).expiry_time)),
    },
  ];
}

function nameIn(path: string): string | undefined {
  return unescapeName(path.slice(path.lastIndexOf("/") + 1)) || undefined;
}
