import { expect, test } from "vitest";
import { trialChecks } from "./trial-checks.ts";

const all = { partition() {}, item: "none costs a request", parent: "no list has parents", changes() {} };

test.for(["trials", ...Object.keys(all)])("a source with a batched stream cannot leave out %s", (name) => {
  const trials = name === "trials" ? undefined : { ...all, [name]: undefined };
  const subject = { connector: "source-acme", batched: "notes", trials };
  expect(() => trialChecks(subject, () => undefined)).toThrow(/source-acme .* must give "trials"/);
});
