// A request's path, query and body. Each try puts them into words anew, since a page's size may have shrunk.
import { ConfigError } from "../errors.ts";
import { isObject } from "../json.ts";
import { PageSize, SizedValue } from "../requests/page-size.ts";

/** A value may be the request's `size`, which is then halved while the request keeps failing. */
export type Query = Record<string, string | number | boolean | PageSize | SizedValue | undefined>;

export interface HttpRequest {
  /** By default POST where there is a body, and otherwise GET. Any request may be repeated. */
  method?: string;
  query?: Query | undefined;
  /** A body of JSON. The request's `size` may stand anywhere in it. */
  json?: unknown;
  /** A body of form fields. */
  form?: Query;
  headers?: Record<string, string>;
}

export interface Body {
  type: string;
  text: string;
}

/** Builds a path in which each value stays one segment: path`/projects/${id}/notes`. */
export function path(parts: TemplateStringsArray, ...values: (string | number | bigint)[]): string {
  const segments = values.map((value) => encodeURIComponent(String(value)));
  // No escape keeps a URL parser from resolving these.
  const dots = segments.find((segment) => segment === "." || segment === "..");
  if (dots) throw new ConfigError(`"${dots}" cannot be used as a name or id. Check the config.`);
  return String.raw(parts, ...segments);
}

/** The page size that stands somewhere in `value`. */
export function sizeIn(value: unknown): PageSize | undefined {
  if (value instanceof PageSize) return value;
  if (value instanceof SizedValue) return value.size;
  if (!isObject(value) && !Array.isArray(value)) return undefined;
  return Object.values(value).map(sizeIn).find(Boolean);
}

/** The query's values replace those of the same name that the address has. */
export function withQuery(address: URL, query: Query = {}): URL {
  const url = new URL(address);
  for (const [name, value] of fieldsOf(query)) url.searchParams.set(name, value);
  return url;
}

export function bodyOf({ json, form }: HttpRequest): Body | undefined {
  if (form) return { type: "application/x-www-form-urlencoded", text: String(fieldsOf(form)) };
  if (json === undefined) return undefined;
  return {
    type: "application/json",
    text: JSON.stringify(json, (_name, value: unknown) => asItIsNow(value)),
  };
}

function fieldsOf(query: Query): URLSearchParams {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return new URLSearchParams(
    given.map(([name, value]): [string, string] => [name, String(asItIsNow(value))]),
  );
}

function asItIsNow(value: unknown): unknown {
  return value instanceof PageSize || value instanceof SizedValue ? value.current : value;
}
