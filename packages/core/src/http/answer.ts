import type * as z from "zod";
import { keepDigits } from "../json.ts";
import { expectShape, MalformedAnswer } from "../requests/policy.ts";
import { HttpError } from "./errors.ts";

export interface HttpAnswer<Json> {
  status: number;
  headers: Headers;
  /** The whole addresses in the `Link` header, by relation, such as `next`. */
  links: Record<string, string | undefined>;
  body: Json;
}

const NO_CONTENT = 204;
const LONG_INTEGER = /[:,[]\s*-?\d{16,}\s*[,\]}]/;
// RFC 8288: an address, then parameters up to a comma that is not in quotes.
const LINK = /<([^<>]*)>((?:[^,"]|"(?:[^"\\]|\\.)*")*)/g;
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

/** Throws an `HttpError` for a failure, and a `MalformedAnswer` for a success that does not fit `shape`. */
export async function readAnswer<Shape extends z.ZodType>(
  response: Response,
  shape: Shape,
): Promise<HttpAnswer<z.input<Shape>>> {
  const { status, headers, url } = response;
  const text = await response.text();
  if (!response.ok) throw new HttpError(response, text);
  const body = expectShape(shape, status === NO_CONTENT ? undefined : parseJson(text));
  return { status, headers, links: linksIn(headers.get("link") ?? "", url), body };
}

function parseJson(text: string): unknown {
  try {
    return LONG_INTEGER.test(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
  } catch {
    throw new MalformedAnswer("the answer is not JSON");
  }
}

function linksIn(header: string, base: string): Record<string, string> {
  const links = [...header.matchAll(LINK)].flatMap(([, address = "", parameters = ""]) => {
    const relation = [...parameters.matchAll(PARAMETER)].find(([, name]) => name?.toLowerCase() === "rel");
    const names = (relation?.[2] ?? relation?.[3] ?? "").toLowerCase().match(/\S+/g) ?? [];
    // One that cannot be read stays as it is, so that it fails when it is followed and is not taken for the end.
    return names.map((name): [string, string] => [name, URL.parse(address, base)?.href ?? address]);
  });
  return Object.fromEntries(links.toReversed());
}
