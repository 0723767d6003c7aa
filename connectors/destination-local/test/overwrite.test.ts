import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import {
  configured,
  jsonlRecords,
  recordLine,
  stateLine,
  statusLine,
  writeLocally,
} from "@gapless/testkit/destination";
import { expect, test } from "vitest";

const [STATE, COMPLETE] = [stateLine("users"), statusLine("users", "COMPLETE")];
const OVERWRITE = { destination_sync_mode: "overwrite" };
const PYAIRBYTE = { generation_id: 1, minimum_generation_id: 1, sync_id: 1 };
const generation = (n: number, minimum = n) => ({
  generation_id: n,
  minimum_generation_id: minimum,
  sync_id: 100 + n,
});

/** A run's catalog settings, its input (a number is a record), and the records stored after it. */
type Step = [settings: object, input: (number | string)[], expected: number[]];

const HISTORIES: Record<string, Step[]> = {
  "a custom image needs a state after the last record, and the next good run leaves one copy": [
    [{}, [1], [1]],
    [OVERWRITE, [2, STATE, 3], [1, 2, 3]],
    [OVERWRITE, [], [1, 2, 3]],
    [OVERWRITE, [5, stateLine("users", { isIncomplete: true })], [1, 2, 3, 5]],
    [OVERWRITE, [4, STATE], [4]],
    [OVERWRITE, [STATE], []],
  ],
  "once a trace is seen, only the stream's own COMPLETE is proof": [
    [{}, [1], [1]],
    [OVERWRITE, [2, STATE, statusLine("other", "COMPLETE")], [1, 2]],
    [OVERWRITE, [3, STATE, statusLine("users", "INCOMPLETE")], [1, 2, 3]],
    [OVERWRITE, [4, STATE, COMPLETE, '{"type":"RECORD","rec'], [1, 2, 3, 4]],
    [OVERWRITE, [5, COMPLETE], [5]],
  ],
  "a refresh deletes only lower generations, after COMPLETE, and keeps its own earlier attempt": [
    [{}, [0], [0]],
    [generation(2, 0), [1, COMPLETE], [0, 1]],
    [generation(3), [2, STATE], [0, 1, 2]],
    [generation(3), [3, STATE, COMPLETE], [0, 2, 3]],
    [generation(4), [COMPLETE], [0]],
  ],
  "a retry of an overwrite keeps what was acknowledged, and nothing else": [
    [{}, [0], [0]],
    [{ ...OVERWRITE, ...generation(5) }, [1, STATE], [0, 1]],
    [{ ...OVERWRITE, ...generation(5) }, [2], [0, 1, 2]],
    [{ ...OVERWRITE, ...generation(5) }, [2, STATE, COMPLETE], [1, 2]],
    [{ ...OVERWRITE, ...generation(6) }, [3, COMPLETE], [3]],
  ],
  "PyAirbyte's appends delete nothing, and its overwrites everything": [
    [PYAIRBYTE, [1, STATE, COMPLETE], [1]],
    [PYAIRBYTE, [2, STATE, COMPLETE], [1, 2]],
    [{ ...OVERWRITE, ...PYAIRBYTE }, [3, STATE, COMPLETE], [3]],
    [{ ...OVERWRITE, ...PYAIRBYTE }, [4, STATE, COMPLETE], [4]],
  ],
};

test.concurrent.each(Object.entries(HISTORIES))("%s", async (_, steps) => {
  const folder = scratchFolder();
  for (const [settings, input, expected] of steps) {
    const lines = input.map((line) => (typeof line === "number" ? recordLine("users", { id: line }) : line));
    const { files } = await writeLocally([configured("users", { ...settings })], lines, {}, folder);
    const ids = files.flatMap((file) => jsonlRecords(readFileSync(join(folder, file))).map(({ id }) => id));
    expect(ids, JSON.stringify([settings, input])).toEqual(expected);
  }
});

test.concurrent.each([
  {},
  { gcs_path_format: "${STREAM_NAME}_${EPOCH}_" },
  { gcs_path_format: "everything/" },
])("overwriting users under %j touches no other stream and no foreign file", async (config) => {
  const folder = scratchFolder();
  const others = [["users_archive"], ["users/2024"], ["üsers"], ["inner", "users"]] as const;
  await writeLocally(
    others.map(([name, namespace]) => configured(name, { namespace })),
    others.map(([name, namespace]) => recordLine(name, {}, namespace)),
    config,
    folder,
  );
  const sync = (input: string[], format: string) =>
    writeLocally([configured("users", OVERWRITE)], input, { ...config, format }, folder);
  const before = (await sync([STATE], "JSONL")).files;
  const own = (await sync([recordLine("users", {}), STATE], "CSV")).files.filter(
    (file) => !before.includes(file),
  );
  const foreign = `${own[0]}.bak`;
  writeFileSync(join(folder, foreign), "");
  expect([before.length, own.length]).toEqual([others.length, 1]);
  expect((await sync([STATE], "JSONL")).files).toEqual([...before, foreign].sort());
});
