// Reads rows as versions. Where a column could not hold a value exactly, the additional properties have it.
import { ADDITIONAL_PROPERTIES, DELETED_AT, pathStep, replacingMark } from "@gapless/formats/columns";
import {
  type Group,
  type LeafReader,
  latin1Of,
  type ParquetFile,
  type StoredLeaf,
  type StoredValue,
} from "@gapless/formats/parquet";
import { fieldIdsOf, typeText } from "@gapless/iceberg";
import type { BoundColumn, Fit } from "../tables/columns.ts";
import { type Exact, exactIn, spell, withFinerDigits } from "./exact-values.ts";
import { type Fingerprint, fingerprintOf } from "./fingerprint.ts";
import type { Identity, Path } from "./identity.ts";
import type { Version } from "./versions.ts";

/** Where one value of a record is stored. */
export interface Place {
  /** Missing where the field has no column. */
  column: BoundColumn | undefined;
  /** The column's type in the table. */
  type: string;
  /** Whether the value must be taken out of JSON text, so that the column's bounds say nothing of it. */
  isInJson: boolean;
  innerSteps: readonly string[];
  /** Its field's key among the additional properties. */
  leftoverKey: string;
}

const textOf = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();

export class VersionColumns {
  readonly key: Place[];
  readonly cursor: Place | undefined;
  readonly deletedAt: Place;
  readonly emittedAtId: number | undefined;
  readonly leftoverIds: { map?: number; key?: number; value?: number };

  /** For a stream whose records can replace a group: there the group is the key, and the mark its deletion. */
  readonly groups: VersionColumns | undefined;

  constructor({ key, cursor }: Identity, fit: Fit, deletionField: string = DELETED_AT) {
    const { fields, columns } = fit;
    const placeOf = ([field, ...innerSteps]: Path): Place => {
      const column = columns.find((each) => each.field === field);
      const type = typeText(fields.find(({ id }) => id === column?.id)?.type ?? "");
      const isInJson = type === "string" && (column?.type.kind === "json" || innerSteps.length > 0);
      return { column, type, isInJson, innerSteps, leftoverKey: String(pathStep(field)) };
    };
    const ids = fieldIdsOf(fields);
    this.key = key.map(placeOf);
    this.cursor = cursor && placeOf(cursor);
    this.deletedAt = placeOf([deletionField]);
    const marked = deletionField === DELETED_AT ? replacingMark(columns) : undefined;
    this.groups =
      marked && new VersionColumns({ key: [[marked.group]], cursor: undefined }, fit, marked.mark);
    this.emittedAtId = ids.get("_airbyte_extracted_at");
    const [map, mapKey, value] = ["", ".key", ".value"].map((member) =>
      ids.get(ADDITIONAL_PROPERTIES + member),
    );
    this.leftoverIds = { map, key: mapKey, value };
  }

  /** Of all the columns that a version is read from. */
  get ids(): number[] {
    const places = [...this.key, this.cursor, this.deletedAt];
    return [...places.map((place) => place?.column?.id), this.emittedAtId, this.leftoverIds.map].filter(
      (id) => id !== undefined,
    );
  }
}

/** Some columns of one row group. Rows count from the group's start, and are asked for in order. */
export class GroupRows {
  readonly #columns: VersionColumns;
  readonly #file: ParquetFile;
  readonly #group: Group;
  readonly #readers = new Map<number | undefined, LeafReader>();

  constructor(columns: VersionColumns, file: ParquetFile, group: Group) {
    this.#columns = columns;
    this.#file = file;
    this.#group = group;
  }

  /** Enough for `fingerprint` of the key's parts. */
  fetchKeys(): Promise<void> {
    return this.#fetch(this.#columns.key.map(({ column }) => column?.id));
  }

  /** Enough for everything. The keys start again from the first row. */
  fetchVersions(): Promise<void> {
    const { ids, leftoverIds } = this.#columns;
    return this.#fetch([...ids, leftoverIds.key, leftoverIds.value]);
  }

  /** What the column alone tells. Equal values have equal stored values, but so may values that were rounded. */
  storedValue(place: Place, row: number): Exact {
    const value = this.#cell(place, row);
    if (!(value instanceof Uint8Array)) return value;
    return place.isInJson ? exactIn(textOf(value), place.innerSteps) : latin1Of(value);
  }

  /** Equal stored values have equal fingerprints. */
  fingerprint(place: Place, row: number): Fingerprint {
    return place.isInJson ? spell(this.storedValue(place, row)) : fingerprintOf(this.#cell(place, row));
  }

  /** Undefined for a row with a null in its key, which matches no other. */
  versionAt(row: number): Version | undefined {
    const { key, cursor, deletedAt, emittedAtId } = this.#columns;
    const leftovers = this.#leftoversAt(row);
    const parts = key.map((place) => this.#exactValue(place, row, leftovers));
    if (parts.includes(null)) return undefined;
    return {
      key: parts.map(spell).join(""),
      cursor: cursor ? this.#exactValue(cursor, row, leftovers, true) : null,
      emittedAt: Number(this.#readers.get(emittedAtId)?.valueAt(row) ?? 0),
      isDeletion: (this.#exactValue(deletedAt, row, leftovers) ?? false) !== false,
      position: this.#group.start + row,
    };
  }

  /** A number in a text column is that text as a key, but keeps a number's order as a cursor. */
  #exactValue(
    place: Place,
    row: number,
    leftovers: Map<string, Uint8Array> | undefined,
    isOrdered = false,
  ): Exact {
    const stored = this.storedValue(place, row);
    const bytes = leftovers?.get(place.leftoverKey);
    if (!bytes) return stored;
    const json = textOf(bytes);
    const isText = json.startsWith('"');
    if (typeof stored === "bigint" && place.type.startsWith("time")) return withFinerDigits(stored, json);
    const isRounded = place.type === "string" ? isText || isOrdered : place.type === "double" && !isText;
    return stored === null || isRounded ? exactIn(json, place.innerSteps) : stored;
  }

  #cell({ column, type, isInJson, innerSteps }: Place, row: number): StoredValue | null {
    if (innerSteps.length > 0 && !isInJson) return null;
    const value = this.#readers.get(column?.id)?.valueAt(row) ?? null;
    // A file may be older than the widening of its column.
    return typeof value === "number" && type === "long" ? BigInt(value) : value;
  }

  #leftoversAt(row: number): Map<string, Uint8Array> | undefined {
    const listed = (id: number | undefined): (StoredValue | null)[] => {
      const values: (StoredValue | null)[] = [];
      this.#readers.get(id)?.visitRow(row, (value) => values.push(value));
      return values;
    };
    const keys = listed(this.#columns.leftoverIds.key);
    if (!keys[0]) return undefined;
    const values = listed(this.#columns.leftoverIds.value);
    const leftovers = new Map<string, Uint8Array>();
    for (const [index, key] of keys.entries()) {
      const value = values[index];
      if (key instanceof Uint8Array && value instanceof Uint8Array) leftovers.set(textOf(key), value);
    }
    return leftovers;
  }

  async #fetch(ids: readonly (number | undefined)[]): Promise<void> {
    const leaves = new Set(ids.flatMap((id): StoredLeaf | [] => this.#file.leafWithId(id ?? -1) ?? []));
    for (const [leaf, reader] of await this.#file.read(this.#group, [...leaves]))
      this.#readers.set(leaf.element.field_id, reader);
  }
}
