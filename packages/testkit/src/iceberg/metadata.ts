// A table's metadata as tests see it: snapshot ids are text, since a number would round them.

export interface TableField {
  id: number;
  name: string;
  required: boolean;
  type: unknown;
}

export interface TableSnapshot {
  "snapshot-id": string;
  "parent-snapshot-id"?: string;
  "sequence-number": number;
  "timestamp-ms": number;
  "manifest-list": string;
  "schema-id": number;
  summary: Record<string, string>;
}

export interface TableMetadata {
  "format-version": number;
  "table-uuid": string;
  location: string;
  "last-sequence-number": number;
  "last-updated-ms": number;
  "last-column-id": number;
  "current-schema-id": number;
  "current-snapshot-id": string;
  schemas: { type: "struct"; "schema-id": number; fields: TableField[] }[];
  "default-spec-id": number;
  "partition-specs": { "spec-id": number; fields: object[] }[];
  properties: Record<string, string>;
  refs: Record<string, { "snapshot-id": string; type: string }>;
  snapshots: TableSnapshot[];
}

export function parseWithIds<Json>(text: string): Json {
  const quoted = text
    .replace(/(snapshot-id":\s*)(-?\d+)/g, '$1"$2"')
    .replace(/"snapshot-ids":\[[^\]]*\]/g, (list) => list.replace(/\d+/g, '"$&"'));
  return JSON.parse(quoted);
}

export function printWithIds(json: unknown): string {
  return JSON.stringify(json).replace(/(snapshot-id":)"(-?\d+)"/g, "$1$2");
}
