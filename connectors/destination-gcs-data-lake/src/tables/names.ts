// Finds each configured stream's table, or makes it.
import type { ConfiguredStream } from "@gapless/core";
import {
  candidateTable,
  type Field,
  isAnothersTable,
  type Lake,
  type StreamName,
  Table,
} from "@gapless/iceberg";

export function streamName({ stream }: ConfiguredStream, defaultNamespace: string): StreamName {
  return { namespace: stream.namespace || defaultNamespace, name: stream.name };
}

/** Opens or makes the first of `name`, `name_2` and so on that no other stream has. `taken` holds this run's. */
export async function findTable(
  { catalog, stores }: Lake,
  stream: StreamName,
  taken: Set<string>,
  ifMissing: { fields: Field[]; properties: Record<string, string> },
): Promise<Table> {
  for (let copy = 1; ; copy++) {
    const id = candidateTable(stream, copy);
    const version =
      (await catalog.load(id)) ?? (await catalog.create(id, ifMissing.fields, ifMissing.properties));
    const uuid = version.metadata["table-uuid"];
    if (isAnothersTable(version.metadata, stream) || taken.has(uuid)) continue;
    taken.add(uuid);
    return new Table(catalog, stores, id, version);
  }
}
