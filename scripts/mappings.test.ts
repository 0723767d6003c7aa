// What holds for every source's mapping, whatever strangers write.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { payloadOf } from "../connectors/source-gmail/test/stand-in/payload.ts";
import { wordsOf } from "../packages/model/src/index.ts";
import { ROOT } from "./workspace.ts";

const TIME = "2024-01-02T03:04:05Z";

/** By source: a stream, and its record that holds some text. */
const RECORDS = {
  slack: (text) => ["threads", { channel_id: "C1", ts: "1.000001", text }],
  discord: (content) => ["messages", { id: "1", channel_id: "2", timestamp: TIME, content }],
  notion: (markdown) => ["page_content", { id: "p", created_time: TIME, markdown }],
  "google-calendar": (text) => [
    "events",
    { calendar_id: "c", id: "e", start: { dateTime: TIME }, description: `<br>${text}` },
  ],
  gmail: (text) => [
    "threads_details",
    {
      mailbox: "m",
      messages: [{ id: "1", internalDate: "1", payload: payloadOf({ subject: text, text }, 1) }],
    },
  ],
  telegram: (text) => {
    const entities = [1, 3, 7, 40].map((offset) => ({ type: "bold", offset, length: 5 }));
    return ["messages", { chat_id: "1", id: 1, date: TIME, text, entities }];
  },
};

const MARKS = ["*", "**", "_", "__", "~", "~~", "||", "`", "``", "```", "> ", "&gt;", "# ", "- ", "\n", "\\"];
const BRACKETS = ["[", "]", "(", ":", "&", "|", "<b>", "</b>", "<@1>", "<t:1>", "https://", "🎉"];
/** Each starts something that nothing ends. */
const OPENINGS = ["*a ", "_ ", "<a ", "<@", "[a](", "[\\[", "`\n", "\n```a", ":a", "re: [", "\n- [", " "];

describe.each(Object.entries(RECORDS))("%s", async (source, recordOf) => {
  const folder = join(ROOT, "connectors", `source-${source}`);
  const { mapping } = await import(join(folder, "src/reading/streams.ts"));
  const read = (text) => {
    const [stream, record] = recordOf(text);
    return mapping.streams[stream](record)
      .map((fact) => wordsOf(fact.text ?? ""))
      .join("");
  };

  test("keeps every word, in order, among any marks", () => {
    const marks = fc.array(fc.constantFrom(...MARKS, ...BRACKETS), { maxLength: 4 });
    const property = fc.property(fc.array(marks, { minLength: 1, maxLength: 8 }), (between) => {
      const words = between.map((_, index) => `word${index}`);
      // The rest of a fence's line is the name of a language, which is not shown.
      const lines = between.map(
        (some, index) => `${some.join("")}${some.join("").includes("```") ? "\n" : ""} ${words[index]} `,
      );
      expect(read(lines.join("")).match(/word\d/g)).toEqual(words);
    });
    fc.assert(property, { seed: 19, numRuns: 500 });
  });

  // A pattern that looked ahead to the end from each of them would seem to hang.
  test("gets through a long run of openings", { timeout: 20_000 }, () => {
    for (const opening of OPENINGS)
      expect(read(`first ${opening.repeat(200_000 / opening.length)}`).slice(0, 5)).toBe("first");
  });

  test("is a program that loads neither zod nor the engine", () => {
    const textOf = (name) => readFileSync(join(folder, "dist", name), "utf8");
    const loaded = (name) => [
      textOf(name),
      ...[...textOf(name).matchAll(/"\.\/(chunk-\w+\.js)"/g)].flatMap(([, chunk]) => loaded(chunk)),
    ];
    const inputs = loaded("mapping.js").flatMap((text) => text.match(/^\/\/ \S+\.[cm]?[jt]s$/gm) ?? []);
    expect(inputs).toContain("// src/mapping.ts");
    expect(inputs.filter((input) => /\/zod\/|\/core\/src\/(?!json)/.test(input))).toEqual([]);
  });
});
