import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { finished, runConnector, scratchFolder, specViolations, startConnector } from "@gapless/testkit";
import {
  configured,
  filesUnder,
  jsonlRecords,
  type LocalRun,
  linesOf,
  recordLine,
  stateLine,
  writeLocally,
} from "@gapless/testkit/destination";
import { describe, expect, test } from "vitest";

const STREAMS = [configured("a"), configured("b")];
const stored = ({ folder, files }: Omit<LocalRun, "run">) =>
  files.flatMap((file) => jsonlRecords(readFileSync(join(folder, file))));
const check = async (config: object) =>
  (await runConnector("destination-local", "check", { config })).connectionStatus;

function start(config: object) {
  const folder = scratchFolder();
  const child = startConnector("destination-local", "write", {
    config: { destination_path: folder, ...config },
    catalog: { streams: STREAMS },
  });
  return { child, stored: () => stored({ folder, files: filesUnder(folder) }) };
}

test("the spec obeys Airbyte's rules", async () => {
  const [message] = (await runConnector("destination-local", "spec")).messages;
  expect(specViolations(message?.spec?.connectionSpecification ?? { type: "object" })).toEqual([]);
  expect(message?.spec?.supported_destination_sync_modes).toEqual(["overwrite", "append"]);
});

describe("check", () => {
  test("leaves nothing behind", async () => {
    const folder = scratchFolder();
    expect(await check({ destination_path: folder })).toEqual({ status: "SUCCEEDED" });
    expect(readdirSync(folder)).toEqual([]);
  });

  test.each([
    [{ format: { format_type: "Parquet", compression_codec: "LZO" } }, /LZO.*SNAPPY.*ZSTD/],
    [{ gcs_path_format: "${NAMESPACE}/../../${STREAM_NAME}" }, /inside the destination/],
    [{ file_name_pattern: "{part}" }, /\{part\} is not a variable.*\{part_number\}/],
    [{ destination_path: "gs://bucket" }, /use destination-gcs/],
  ])("refuses %j and names the fix", async (config, message) => {
    const status = await check({ destination_path: scratchFolder(), ...config });
    expect(status).toEqual({ status: "FAILED", message: expect.stringMatching(message) });
  });

  test("says when the path is a file", async () => {
    const path = join(scratchFolder(), "file");
    writeFileSync(path, "");
    expect((await check({ destination_path: path }))?.message).toMatch(/is a file; choose a folder/);
  });
});

describe("states", () => {
  test("come back in order and untouched, each with the count that it covers", async () => {
    const bodies = [
      '"type":"STREAM","id":1,"stream":{"stream_descriptor":{"name":"a","namespace":null},"stream_state":{"n":9007199254740993}},"later":[1.0]',
      '"type":"GLOBAL","id":2,"global":{"stream_states":[]}',
      '"data":{"legacy":true},"stream":null',
    ];
    const states = bodies.map((body) => `{"type":"STATE","state":{"destinationStats":null,${body}}}`);
    const [a, b] = [recordLine("a", {}), recordLine("b", {})];
    const { run } = await writeLocally(STREAMS, [a, b, a, states[0], a, b, states[1], states[2]] as string[]);
    expect(run.stdout).toBe(
      linesOf(
        bodies.map(
          (body, at) =>
            `{"type":"STATE","state":{${body},"destinationStats":{"recordCount":${[2, 3, 0][at]}}}}`,
        ),
      ),
    );
  });

  test("a thousand of them make one file", async () => {
    const numbers = Array.from({ length: 1000 }, (_, n) => ({ n }));
    const written = await writeLocally(
      STREAMS,
      numbers.flatMap((each) => [recordLine("a", each), stateLine("a", each)]),
    );
    expect(written.run.states.map(({ stream }) => stream?.stream_state)).toEqual(numbers);
    expect([written.files.length, stored(written)]).toEqual([1, numbers]);
  });

  test("each is echoed within the flush interval, after its records, and every flush has its own file", async () => {
    const { child, stored } = start({ flush_interval_seconds: 0.05 });
    for (let n = 1; n <= 3; n++) {
      child.stdin.write(linesOf([recordLine("a", { n }), recordLine("b", { n }), stateLine("a", { n })]));
      const [echo] = await once(child.stdout, "data");
      expect([JSON.parse(echo).state.stream.stream_state, stored().length]).toEqual([{ n }, 2 * n]);
    }
    child.stdin.end();
    await once(child, "close");
  });

  test("SIGTERM stores what has arrived, acknowledges it and fails the run", async () => {
    const { child, stored } = start({});
    child.stdin.write(linesOf([stateLine("a")]));
    await once(child.stdout, "readable");
    child.kill("SIGTERM");
    child.stdin.end(linesOf([recordLine("a", { n: 1 }), stateLine("a")]));
    const run = await finished(child);
    expect([run.exitCode, run.states.length, stored()]).toEqual([1, 2, [{ n: 1 }]]);
  });
});

describe("input", () => {
  const good = linesOf([recordLine("a", { n: 1 }), stateLine("a")]);
  const after = linesOf([recordLine("a", { n: 2 }), stateLine("a")]);

  test.each([
    ["a cut record", `${recordLine("a", { n: 1 }).slice(0, -5)}\n${after}`, /cut off/],
    ["a record cut in its type", `{"type":"REC\n${after}`, /cut off/],
    ["a cut last line", '{"rec', /cut off/],
    ["a record after log text", `Loading...${after}`, /cut off/],
    ["a record without data", '{"type":"RECORD","record":{"stream":"a","data":null}}\n', /"data" object/],
    [
      "a record of another type",
      `${recordLine("a", {}).replace("RECORD", "record")}\n`,
      /"type" is not "RECORD"/,
    ],
    ["UTF-16 text", Buffer.from(after, "utf16le"), /not UTF-8/],
    ["an unknown stream", `${recordLine("c", {})}\n`, /stream "c", which is not in the catalog/],
    ["an unknown namespace", `${recordLine("a", {}, "other")}\n`, /namespace "other"/],
    ["deep nesting", `${recordLine("a", `{"a":${"[".repeat(1e6)}`)}\n`, /more than 1000 levels/],
    ["an endless line", "x".repeat(65 * 2 ** 20), /limit of 64 MB/],
    ["Latin-1 text", Buffer.from(`${recordLine("a", { a: "é" })}\n`, "latin1"), /not UTF-8/],
  ])("%s fails the run with its line number, and what came before is kept", async (_, bad, message) => {
    const written = await writeLocally(STREAMS, Buffer.concat([Buffer.from(good), Buffer.from(bad)]));
    const { exitCode, errors, states } = written.run;
    expect([exitCode, states.length, stored(written)]).toEqual([1, 1, [{ n: 1 }]]);
    expect(errors).toEqual([
      { failure_type: "system_error", message: expect.stringMatching(/^Line 3 of the input/) },
    ]);
    expect(errors[0]?.message).toMatch(message);
  });

  test("log lines, a byte-order mark, CRLF and a missing last line feed do no harm", async () => {
    const stray = [
      "",
      "INFO starting",
      "{'python': 'dict'}",
      "[1]",
      '{"level":"info"}',
      '{"type":"LOG","log":{},"record":null}',
    ];
    const written = await writeLocally(
      STREAMS,
      `\ufeff${[recordLine("a", { n: 1 }), ...stray, recordLine("a", { n: 2 })].join("\r\n")}`,
    );
    expect([written.run.exitCode, stored(written)]).toEqual([0, [{ n: 1 }, { n: 2 }]]);
  });

  test("append_dedup appends, with a warning", async () => {
    const written = await writeLocally(
      [configured("a", { destination_sync_mode: "append_dedup" })],
      good + good,
    );
    expect([stored(written).length, written.run.warnings]).toEqual([
      2,
      [expect.stringMatching(/append_dedup.*appended/)],
    ]);
  });
});
