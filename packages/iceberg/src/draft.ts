import type { Content } from "@gapless/storage";
import { headOf, type Metadata, type Snapshot } from "./metadata/metadata.ts";
import { type Field, hasFields, highestId, type Schema } from "./metadata/schema.ts";
import { LAST_ADDED, type Update } from "./metadata/updates.ts";
import type { Table } from "./table.ts";

/** One try at a commit: its updates, and the files that were written for this try alone. */
export class Draft {
  readonly table: Table;
  readonly base: Metadata;
  readonly snapshotId: bigint;
  readonly updates: Update[] = [];
  readonly #written: string[] = [];

  constructor(table: Table, snapshotId: bigint) {
    this.table = table;
    this.base = table.metadata;
    this.snapshotId = snapshotId;
  }

  /** Gives the new file's address. */
  async write(folder: "data" | "metadata", ending: string, content: Content): Promise<string> {
    const address = await this.table.newAddress(folder, this.snapshotId, ending, content);
    this.#written.push(address);
    await this.table.stores.put(address, content);
    return address;
  }

  async discard(): Promise<void> {
    for (const address of this.#written) await this.table.stores.delete(address);
  }

  /** Adds a schema unless the table has it. Readers do not see it until it is current. */
  addSchema(fields: Field[]): Schema {
    const { schemas, "last-column-id": lastId, "current-schema-id": currentId } = this.base;
    const alike = schemas.filter((schema) => hasFields(schema, fields));
    const known = alike.find((schema) => schema["schema-id"] === currentId) ?? alike.at(-1);
    if (known) return known;
    const schema = {
      type: "struct",
      "schema-id": Math.max(...schemas.map((each) => each["schema-id"])) + 1,
      fields,
    };
    this.updates.push({
      action: "add-schema",
      schema,
      "last-column-id": Math.max(lastId, highestId(fields)),
    });
    return schema;
  }

  setSchema(fields: Field[]): void {
    const schema = this.addSchema(fields);
    if (schema["schema-id"] === this.base["current-schema-id"]) return;
    const id = this.base.schemas.includes(schema) ? schema["schema-id"] : LAST_ADDED;
    this.updates.push({ action: "set-current-schema", "schema-id": id });
  }

  setProperties(properties: Record<string, string>): void {
    const changed = Object.entries(properties).filter(([name, text]) => this.base.properties[name] !== text);
    if (changed.length > 0)
      this.updates.push({ action: "set-properties", updates: Object.fromEntries(changed) });
  }

  /** The branch keeps its settings, such as how long its history stays. */
  addSnapshot(snapshot: Snapshot, branch: string): void {
    const ref = {
      ...this.base.refs[branch],
      type: "branch",
      "snapshot-id": snapshot["snapshot-id"],
    } as const;
    this.updates.push(
      { action: "add-snapshot", snapshot },
      { action: "set-snapshot-ref", "ref-name": branch, ...ref },
    );
  }

  removeBranch(branch: string): void {
    if (headOf(this.base, branch)) this.updates.push({ action: "remove-snapshot-ref", "ref-name": branch });
  }
}
