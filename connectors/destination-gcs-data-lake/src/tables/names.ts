// Which table is a stream's. Two streams can have one plain name, so a table remembers whose it is.
import { type ConfiguredStream, jsonIn } from "@gapless/core";
import { type Field, type Lake, type Metadata, plainName, Table } from "@gapless/iceberg";
import * as z from "zod";

const OWNER = "gapless.stream";

const StreamName = z.object({ namespace: z.string(), name: z.string() });
export type StreamName = z.output<typeof StreamName>;

export function streamName({ stream }: ConfiguredStream, defaultNamespace: string): StreamName {
  return { namespace: stream.namespace || defaultNamespace, name: stream.name };
}

/** Streams that agree in this compete for a table's name. */
export function wantedName({ namespace, name }: StreamName): string {
  return `${plainName(namespace)}.${plainName(name)}`.toLowerCase();
}

export function ownerProperty(stream: StreamName): Record<string, string> {
  return { [OWNER]: JSON.stringify(stream) };
}

function ownerOf({ properties }: Metadata): StreamName | undefined {
  return StreamName.safeParse(jsonIn(properties[OWNER] ?? "")).data;
}

/** Opens or makes the first of `name`, `name_2` and so on that no other stream has. `taken` holds this run's. */
export async function findTable(
  { catalog, stores }: Lake,
  stream: StreamName,
  taken: Set<string>,
  ifMissing: { fields: Field[]; properties: Record<string, string> },
): Promise<Table> {
  for (let copy = 1; ; copy++) {
    const id = {
      namespace: plainName(stream.namespace),
      name: plainName(stream.name) + (copy > 1 ? `_${copy}` : ""),
    };
    const version =
      (await catalog.load(id)) ?? (await catalog.create(id, ifMissing.fields, ifMissing.properties));
    const owner = ownerOf(version.metadata) ?? stream;
    // A table whose owner wants another name altogether was renamed by hand, for this stream.
    const isAnothers =
      wantedName(owner) === wantedName(stream) &&
      (owner.name !== stream.name || owner.namespace !== stream.namespace);
    const uuid = version.metadata["table-uuid"];
    if (isAnothers || taken.has(uuid)) continue;
    taken.add(uuid);
    return new Table(catalog, stores, id, version);
  }
}
