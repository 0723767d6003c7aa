import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as z from "zod";
import { scratchFolder } from "../../testkit/src/scratch.ts";
import { defineSource, dispatch, field, list, sourceSettings } from "../src/index.ts";
import { capture } from "./harness.ts";

test.each([
  [false, [["id"]]],
  [true, [["account"], ["id"]]],
])("a stream's key can follow the config (several accounts: %s)", async (several, key) => {
  const record = field.object({ account: field.text, id: field.text });
  const source = defineSource({
    config: z.object({ several: z.boolean(), ...sourceSettings }),
    documentationUrl: "",
    connect: () => undefined,
    check: async () => {},
    primaryKey: (declared, config) => (config.several ? ["account", ...declared] : declared),
    streams: [
      list({
        name: "labels",
        description: "",
        record,
        primaryKey: ["id"],
        page: async () => ({ records: [] }),
      }),
    ],
  });
  const path = join(scratchFolder(), "config.json");
  writeFileSync(path, JSON.stringify({ several }));
  const { output, messages } = capture();
  await dispatch(source, ["discover", "--config", path], output);
  expect((await messages())[0].catalog.streams[0].source_defined_primary_key).toEqual(key);
});
