// What a source says of itself in files beside it, because the Airbyte protocol has no place for it.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ListChanges } from "@gapless/archive";
import { ConfigError, describeIssue, messageOf } from "@gapless/core";
import { parse } from "yaml";
import * as z from "zod";
import { fileOf } from "../connectors.ts";
import type { Source } from "./source.ts";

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

/** Reads a YAML file beside the source's program, or in the folder above. `given` is its content as plain JSON. */
export function declaredBy<Content>(
  { program }: Source,
  name: string,
  shape: z.ZodType<Content>,
): { content: Content; given: unknown } | undefined {
  const folder = dirname(program.path);
  const path = [join(folder, name), join(folder, "..", name)].find((each) => existsSync(each));
  if (!path) return undefined;
  try {
    const given: unknown = parse(readFileSync(path, "utf8"), { merge: true });
    const content = shape.safeParse(given);
    if (content.success) return { content: content.data, given };
    throw new Error(describeIssue(content.error, given));
  } catch (error) {
    throw new ConfigError(`${path} is not valid: ${messageOf(error).split("\n")[0]}. Correct it.`);
  }
}
