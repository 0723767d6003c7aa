// JSON whose numbers keep every digit, which a double would not.
declare global {
  interface JSON {
    rawJSON(text: string): unknown;
  }
}

/** A value that `JSON.stringify` writes as this number, exactly as it is spelled. */
export function exactNumber(digits: string): unknown {
  return String(Number(digits)) === digits ? Number(digits) : JSON.rawJSON(digits);
}

export function parseExactly(text: string): unknown {
  return JSON.parse(text, (_key: string, value: unknown, context?: { source?: string }) =>
    typeof value === "number" && context?.source ? exactNumber(context.source) : value,
  );
}
