// Which table is a stream's. Two streams can have one plain name, so a table remembers whose it is.
import { jsonIn } from "@gapless/core";
import * as z from "zod";
import type { Metadata } from "../metadata/metadata.ts";
import { plainName, type TableName } from "./catalog.ts";

const OWNER = "gapless.stream";

const StreamName = z.object({ namespace: z.string(), name: z.string() });
export type StreamName = z.output<typeof StreamName>;

/** Streams that agree in this compete for a table's name. */
export function wantedName({ namespace, name }: StreamName): string {
  return `${plainName(namespace)}.${plainName(name)}`.toLowerCase();
}

/** A stream has the first of `name`, `name_2` and so on that is not another's. `copy` counts them from 1. */
export function candidateTable({ namespace, name }: StreamName, copy: number): TableName {
  return { namespace: plainName(namespace), name: plainName(name) + (copy > 1 ? `_${copy}` : "") };
}

export function ownerProperty(stream: StreamName): Record<string, string> {
  return { [OWNER]: JSON.stringify(stream) };
}

/** A table whose owner wants another name altogether was renamed by hand, for this stream. */
export function isAnothersTable({ properties }: Metadata, stream: StreamName): boolean {
  const owner = StreamName.safeParse(jsonIn(properties[OWNER] ?? "")).data ?? stream;
  return (
    wantedName(owner) === wantedName(stream) &&
    (owner.name !== stream.name || owner.namespace !== stream.namespace)
  );
}
