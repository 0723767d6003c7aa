// What a newcomer meets first in any connector: the config in its README, and the streams that a pipe reads.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { startTelegram } from "../connectors/source-telegram/test/stand-in/index.ts";
import { People } from "../packages/core/src/erasing/index.ts";
import { runConnector } from "../packages/testkit/src/index.ts";
import { connectorNames, ROOT } from "./workspace.ts";

// Neither command makes a request.
const env = { GAPLESS_API_URL: "http://127.0.0.1:9", STORAGE_EMULATOR_HOST: "http://127.0.0.1:9" };

const telegram = await startTelegram();
const session = telegram.newSession();
await telegram.close();

describe.each(connectorNames())("%s", (connector) => {
  const file = (name: string) => readFileSync(join(ROOT, "connectors", connector, name), "utf8");
  const config = JSON.parse(/```json\n(.*?)```/s.exec(file("README.md"))?.[1] ?? "{}");
  if (config.session) config.session = session;
  const isSource = connector.startsWith("source-");
  const run = () =>
    runConnector(connector, isSource ? "discover" : "write", { config, catalog: { streams: [] }, env });

  test("takes the first config in its README without a warning", async () => {
    const { exitCode, errors, warnings } = await run();
    expect([exitCode, errors, warnings]).toEqual([0, [], []]);
  });

  if (!isSource) return;
  test("suggests the same streams in discover as in metadata.yaml", async () => {
    const { streams } = parse(file("metadata.yaml")).data.suggestedStreams;
    expect((await run()).messages).toMatchObject([{ catalog: { suggested_streams: streams } }]);
  });

  test("says in people.yaml, of every stream and of no other, which of its fields name a person", async () => {
    const given = parse(file("people.yaml"), { merge: true }).streams;
    const { streams } = People.parse({ streams: given });
    const [{ catalog }] = (await run()).messages;
    expect(Object.keys(streams).sort()).toEqual(catalog.streams.map(({ name }) => name).sort());
    for (const { name, json_schema } of catalog.streams) {
      const fields = fieldsIn(streams[name]);
      expect(fields.length > 0, `whether ${name} declares anything`).toBe(given[name] !== "nobody");
      const unknown = fields.filter((field) => !field.startsWith("*") && !(field in json_schema.properties));
      expect(unknown, `declared fields that ${name} lacks`).toEqual([]);
    }
  });
});

/** The top-level fields at which a stream's declarations begin. */
function fieldsIn({ copies, profiles, outline, ...own }: People["streams"][string]): string[] {
  const pathsIn = (value) => {
    if (typeof value !== "object" || value === null) return [];
    return "steps" in value ? [value] : Object.values(value).flatMap(pathsIn);
  };
  const inner = [...copies, ...profiles].flatMap((each) =>
    pathsIn(each).filter((path) => !each.at || path === each.at || path.isFromRoot),
  );
  return [...pathsIn([own, outline]), ...inner].map(({ steps }) => steps[0].key).concat(outline?.keeps ?? []);
}
