// Seeded chat messages for the destination's benchmarks.
import { type Random, seeded } from "../../packages/testkit/src/index.ts";

const WORDS =
  "the build is green again after lunch please review déploiement 数据 🙂 ticket on call why not ship it".split(
    " ",
  );
const text = { type: ["null", "string"] };
const integer = { type: ["null", "integer"] };

export const CHAT_SCHEMA = {
  type: "object",
  properties: {
    id: integer,
    channel_id: text,
    sent_at: { ...text, format: "date-time" },
    text,
    edited_at: { ...text, format: "date-time" },
    pinned: { type: ["null", "boolean"] },
    score: { type: ["null", "number"] },
    author: { type: "object", properties: { id: text, name: text, is_bot: { type: "boolean" } } },
    reactions: { type: "array", items: { type: "object", properties: { name: text, count: integer } } },
  },
};

function word(random: Random): string {
  return random.below(3) === 0 ? random.below(2 ** 30).toString(36) : random.pick(WORDS);
}

/** RECORD lines without end, of about 450 bytes each, that take the streams in turn. */
export function* chatLines(streams: readonly string[]): Generator<string, never> {
  const random = seeded(1);
  for (let index = 0; ; index++) {
    const sentAt = 1_700_000_000_000 + index * 997;
    const author = random.below(300);
    const rest = JSON.stringify({
      channel_id: `C${1000 + random.below(40)}`,
      sent_at: new Date(sentAt).toISOString().replace("Z", "123Z"),
      text: Array.from({ length: 5 + random.below(40) }, () => word(random)).join(" "),
      edited_at: null,
      pinned: random.below(50) === 0,
      score: random.below(10_000) / 100,
      author: { id: `U${author}`, name: `member ${author}`, is_bot: author < 10 },
      reactions: Array.from({ length: random.below(3) }, () => ({
        name: random.pick(WORDS),
        count: 1 + random.below(9),
      })),
    });
    const data = `{"id":${1_200_000_000_000_000_001n + BigInt(index)},${rest.slice(1)}`;
    yield `{"type":"RECORD","record":{"stream":"${streams[index % streams.length]}","data":${data},"emitted_at":${sentAt}}}\n`;
  }
}
