import { ConfigError } from "../errors.ts";

/**
 * The service's origin, unless GAPLESS_API_URL replaces it. That is no config field, so that
 * whoever edits a config cannot send a stored secret elsewhere.
 */
export function serviceOrigin(vendorOrigin: string): string {
  const replacement = process.env.GAPLESS_API_URL?.trim();
  if (!replacement) return vendorOrigin;
  const url = URL.parse(replacement);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url.origin;
  throw new ConfigError(
    "GAPLESS_API_URL is not an origin. Write it like http://127.0.0.1:8080, or unset it.",
  );
}
