// All that one sync writes to an archive, besides what its destination does.

import type { InputRecord } from "@gapless/core/destination";
import { archiveEnvironment, type Receipt } from "@gapless/sink/receipts";
import type { Archive } from "./archive.ts";
import type { ArchiveClock } from "./clock.ts";
import type { Erasures } from "./erase/erasures.ts";
import type { Lease } from "./lease.ts";
import { replaceCopy } from "./lists/copies.ts";
import { KeptRows } from "./lists/kept-rows.ts";
import type { Damage } from "./record/compare.ts";
import { keyOf, type Part } from "./record/record.ts";
import { surveyFiles, surveyParts } from "./record/survey.ts";
import { compareTable, type OpenTable, openTables, recordTables } from "./record/tables.ts";
import { repair } from "./repair.ts";
import { HISTORY_FOLDER, isInTable, type StreamSchema } from "./schemas.ts";
import { type CatalogStream, isIncremental, labelOf } from "./streams.ts";
import { findDamage } from "./verify.ts";

export interface SyncPlan {
  streams: readonly CatalogStream[];
  sendsFiles: boolean;
  /** The history is read again, which is the cure for damage. `forget` has that done for a stream that is not selected. */
  reread: { forget(stream: CatalogStream): void } | undefined;
}

interface List {
  schema: StreamSchema;
  kept: KeptRows;
  parts: Part[];
}

export class ArchiveSync {
  /** What `begin` has found, and after a reread what it has cleared away. */
  damage: Damage[] = [];
  readonly #archive: Archive;
  readonly #lease: Lease;
  readonly #clock: ArchiveClock;
  readonly #plan: SyncPlan;
  readonly #lists = new Map<string, List>();
  /** How many digests of erased items are stored. */
  #savedItems: number;

  private constructor(archive: Archive, lease: Lease, clock: ArchiveClock, plan: SyncPlan) {
    this.#archive = archive;
    this.#lease = lease;
    this.#clock = clock;
    this.#plan = plan;
    this.#savedItems = archive.erasures.content.items.length;
  }

  /** The archive's schemas must have the plan's streams. Nothing is written until `begin`. */
  static async open(
    archive: Archive,
    lease: Lease,
    clock: ArchiveClock,
    plan: SyncPlan,
  ): Promise<ArchiveSync> {
    const sync = new ArchiveSync(archive, lease, clock, plan);
    const names = new Set(plan.streams.filter((stream) => !isIncremental(stream)).map(labelOf));
    const open = async (schema: StreamSchema): Promise<void> => {
      const kept = await KeptRows.open(archive, schema, plan.reread !== undefined);
      sync.#lists.set(labelOf(schema.stream), { schema, kept, parts: [] });
    };
    await Promise.all(
      archive.schemas.content.streams.filter(({ stream }) => names.has(labelOf(stream))).map(open),
    );
    return sync;
  }

  /** For the destination. */
  get environment(): Record<string, string> {
    return archiveEnvironment(this.#clock.shiftMs);
  }

  get erased(): Readonly<Erasures["content"]> {
    return this.#archive.erasures.content;
  }

  /** The source has left out items that the archive did not know as an erased person's. */
  noteErased(items: readonly string[]): void {
    this.#archive.erasures.content.items.push(...items);
  }

  /** Comes before the destination starts, and once the source has shown itself to be the archive's account. */
  async begin(): Promise<void> {
    const archive = this.#archive;
    const { record, schemas } = archive;
    await record.settle(this.#lease);
    // A catalog that cannot be asked fails the destination too, which then says why.
    const [missing, tables] = await Promise.all([surveyParts(archive), openTables(archive).catch(() => [])]);
    await surveyFiles(archive, tables);
    if (this.#plan.reread) await this.#repair(tables, this.#plan.reread);
    else {
      const inTables = await Promise.all(tables.map((table) => compareTable(archive, table, "names")));
      // A list's copy is about to be replaced anyway.
      const lasting = missing.filter(
        ({ stream, key }) => !this.#lists.has(stream) || key.startsWith(HISTORY_FOLDER),
      );
      this.damage = [...lasting, ...inTables.flatMap(({ damage }) => damage)];
    }
    record.content.has_all_files = !this.#plan.sendsFiles;
    // A stream that has moved must have lost its state before its new place is noted.
    await this.save();
    await schemas.save();
  }

  isList(stream: string): boolean {
    return this.#lists.has(stream);
  }

  keepRow(stream: string, record: InputRecord): void {
    this.#lists.get(stream)?.kept.add(record, this.#clock.shiftMs);
  }

  /** Moves the rows that are being kept out of memory. */
  async drain(): Promise<void> {
    for (const { kept } of this.#lists.values()) await kept.drain();
  }

  received({ stream: { name, namespace }, kind, address, size, crc32c }: Receipt): void {
    const { store, record } = this.#archive;
    const stream = labelOf({ name, namespace: namespace ?? undefined });
    const stored = { stream, key: keyOf(store, address), size, crc32c };
    if (kind === "file") record.content.files.push(stored);
    else {
      record.addParts([stored]);
      this.#lists.get(stream)?.parts.push(stored);
    }
  }

  /** The record goes first, so that a saved state covers only files that are recorded. */
  async save(): Promise<void> {
    await this.#archive.record.save();
    await this.#saveErased();
    this.#clock.note();
    await this.#archive.state.save();
  }

  /** Follows a destination that has stored all that it was sent. `wholeLists` were read to their end. */
  async end(wholeLists: ReadonlySet<string>): Promise<void> {
    const archive = this.#archive;
    const time = this.#clock.startedAt;
    await this.#lease.prove();
    const replaced: string[][] = [];
    for (const [name, { schema, kept, parts }] of this.#lists) {
      const isWhole = wholeLists.has(name);
      await kept.store(time, isWhole);
      if (!isInTable(schema)) replaced.push(await replaceCopy(archive, { schema, parts, isWhole, time }));
    }
    const lost = this.#plan.reread ? [] : this.damage.filter(({ fault }) => fault === "table lost");
    recordTables(archive, await openTables(archive), new Set(lost.map(({ stream }) => stream)));
    archive.record.content.has_all_files = true;
    await archive.record.remove(replaced.flat(), this.#lease);
  }

  /** Once a state has gone past an item, no sync would tell again whose it is. */
  async #saveErased(): Promise<void> {
    const { erasures } = this.#archive;
    while (this.#savedItems < erasures.content.items.length) {
      const { length } = erasures.content.items;
      await erasures.save();
      this.#savedItems = length;
    }
  }

  async #repair(tables: OpenTable[], reread: NonNullable<SyncPlan["reread"]>): Promise<void> {
    const archive = this.#archive;
    this.damage = (await findDamage(archive, tables, "checksums")).damage;
    if (this.damage.length === 0) return;
    const names = new Set(this.damage.map(({ stream }) => stream));
    for (const { stream } of archive.schemas.content.streams)
      if (names.has(labelOf(stream))) reread.forget(stream);
    // Otherwise a kill could leave an archive that neither has the records nor misses them.
    await archive.state.save();
    await repair(archive, this.#lease, tables, this.damage);
  }
}
