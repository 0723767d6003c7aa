import * as fc from "fast-check";
import { expect, test } from "vitest";
import { BadLine, MessageReader } from "./messages.ts";

const data = fc.dictionary(fc.string({ unit: "binary", maxLength: 4 }), fc.jsonValue({ maxDepth: 2 }), {
  maxKeys: 3,
});
const record = fc.record({ stream: fc.string({ maxLength: 4 }), data, emitted_at: fc.nat() });
const damage = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...'"\\,:{}[]0x \0'));

/** The record that the reader finds in a line, or what it does instead. */
function outcomeOf(reader: MessageReader, line: string) {
  const bytes = Buffer.from(`${line}\n`);
  try {
    const message = reader.read(bytes, 0, bytes.length - 1);
    if (message.type !== "record") return "passed over";
    return {
      stream: message.stream.name,
      data: JSON.parse(bytes.toString("utf8", message.record.start, message.record.end)),
    };
  } catch (error) {
    if (error instanceof BadLine) return "refused";
    throw error;
  }
}

test("a RECORD line with any one slip is refused, or read as JSON.parse reads it, and never passed over", async () => {
  const reader = new MessageReader();
  const property = fc.property(record, fc.boolean(), damage, (body, isTypeFirst, [at, cut, inserted]) => {
    const whole = JSON.stringify(
      isTypeFirst ? { type: "RECORD", record: body } : { record: body, type: "RECORD" },
    );
    const place = at % whole.length;
    const line = (whole.slice(0, place) + inserted + whole.slice(place + cut)).toWellFormed();
    const outcome = outcomeOf(reader, line);
    expect(outcome, line).not.toBe("passed over");
    if (outcome !== "refused") expect(JSON.parse(line).record).toMatchObject(outcome);
  });
  await fc.assert(property, { seed: 2026, numRuns: 20_000 });
});

test("a RECORD line that is cut anywhere is refused", async () => {
  const property = fc.property(record, fc.nat(), (body, at) => {
    const whole = JSON.stringify({ type: "RECORD", record: body });
    expect(outcomeOf(new MessageReader(), whole.slice(0, 1 + (at % (whole.length - 1))))).toBe("refused");
  });
  await fc.assert(property, { seed: 2026, numRuns: 2000 });
});
