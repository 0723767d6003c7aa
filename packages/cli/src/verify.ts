import { addressOf, verifyArchive } from "@gapless/archive";
import { readConnection } from "./connection/file.ts";
import { cureFor } from "./damage.ts";
import { type Result, type Running, tellWarning } from "./each-file.ts";
import { counted, paint, printable, wrap } from "./terminal.ts";

const MOST_NAMED_IN_STREAM = 10;
const NO_RECORD =
  "This archive has no record of its files yet, so a missing one cannot be noticed. Its next sync makes the record.";

export async function verify(file: string, isDeep: boolean, { label }: Running): Promise<Result> {
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  const { files, bytes, damage, hasRecord } = await verifyArchive(store, connection, isDeep);
  const warnings = hasRecord ? [] : [NO_RECORD];
  for (const warning of warnings) tellWarning(warning, label);
  const to = store.address("");
  const cure = damage.length > 0 ? cureFor(damage, file) : undefined;
  const checked = `${counted(files, "file")} (${(bytes / 2 ** 20).toFixed(1)} MB) in ${printable(to)}`;

  function text(): string {
    const unread = isDeep || connection.destination.isInBucket ? "" : " Add --deep to read each file.";
    if (!cure) return `${paint("green", "Sound:")} ${checked}.${unread}`;
    const lines = [...Map.groupBy(damage, ({ stream }) => stream)].flatMap(([stream, found]) => [
      `  ${paint("bold", printable(stream))}`,
      ...found
        .slice(0, MOST_NAMED_IN_STREAM)
        .map(({ key, detail }) => `    ${printable(`${key} ${detail}`)}`),
      ...(found.length > MOST_NAMED_IN_STREAM
        ? [`    and ${counted(found.length - MOST_NAMED_IN_STREAM, "more file")}, which --json lists`]
        : []),
    ]);
    const heading = `${paint("red", "Damaged:")} ${counted(damage.length, "fault")} among ${checked}`;
    return [heading, ...lines, wrap(printable(cure))].join("\n");
  }
  return {
    text,
    json: () => ({
      outcome: cure ? "damaged" : "sound",
      to,
      files,
      bytes,
      damage: damage.map(({ key, ...found }) => ({ ...found, address: addressOf(store, key) })),
      cure,
      warnings,
    }),
    exitCode: cure ? 1 : 0,
  };
}
