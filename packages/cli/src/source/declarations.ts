// What a built-in source says of itself in its gapless.yaml, because the Airbyte protocol has no place for it.
import { existsSync, readFileSync } from "node:fs";
import { ListChanges } from "@gapless/archive";
import { parse } from "yaml";
import * as z from "zod";
import { fileOf } from "../connectors.ts";

const Declarations = z.object({
  login: z
    .discriminatedUnion("kind", [
      z.object({
        kind: z.literal("google"),
        /** The config field that takes the refresh token. */
        token_field: z.string(),
        scopes: z.array(z.string()).min(1),
      }),
      z.object({ kind: z.literal("telegram") }),
    ])
    .optional(),
  list_changes: ListChanges.optional(),
});

export function declarationsOf(source: string): z.output<typeof Declarations> {
  const path = fileOf(`source-${source}`, "gapless.yaml");
  return Declarations.parse(existsSync(path) ? parse(readFileSync(path, "utf8")) : {});
}
