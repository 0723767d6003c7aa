import type * as z from "zod";
import { isObject } from "../json.ts";

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

/** Says in plain words what is wrong with `input`. It never quotes a value, which may be a secret. */
export function describeIssue(error: z.ZodError, input: unknown): string {
  return error.issues
    .slice(0, 3)
    .map((issue) => {
      const subject = issue.path.length > 0 ? `"${issue.path.join(".")}"` : "the whole of it";
      return `${subject} ${problem(issue, valueAt(input, issue.path))}`;
    })
    .join("; ");
}

function problem(issue: z.core.$ZodIssue, value: unknown): string {
  const oneOf = (values: readonly unknown[]): string =>
    `must be ${values.map((choice) => JSON.stringify(choice)).join(" or ")}`;
  switch (issue.code) {
    case "invalid_type":
      return value === undefined ? "is missing" : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return oneOf(issue.values);
    case "invalid_union":
      return "options" in issue && Array.isArray(issue.options)
        ? oneOf(issue.options)
        : "has none of the accepted forms";
    case "too_small":
      if (issue.origin === "string" || issue.origin === "array") {
        return issue.minimum === 1 ? "must not be empty" : `must have a length of at least ${issue.minimum}`;
      }
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
    case "too_big":
      return `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
    case "custom":
      return issue.message;
    default:
      return `is not valid (${issue.message})`;
  }
}

function valueAt(input: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (value, key) => (isObject(value) || Array.isArray(value) ? Reflect.get(value, key) : undefined),
    input,
  );
}
