// Decides which of one stream's records have aged out. It is shown them all first: to `learn`, and then to `weigh`.
import { isObject, type JsonObject, propertiesOf } from "@gapless/core";
import { clearingOf, type Found, findAt } from "@gapless/core/erasing";
import { DELETED_AT, replacingMark } from "@gapless/formats/columns";
import { type Digest, rowDigest } from "../digest-table.ts";
import type { Decision, Judge, StoredRecord } from "../erase/judge.ts";
import type { CatalogStream } from "../streams.ts";
import type { StreamAges } from "./ages.ts";
import { seriesEnd } from "./series.ts";
import type { Things } from "./things.ts";
import { TimeTable } from "./time-table.ts";
import { instantOf, NO_TIME, timeIn } from "./times.ts";

export class StreamJudge implements Judge {
  /** Whether any record is old, or has an old entry. */
  hasOld = false;
  /** How many stay because their time cannot be read. */
  undated = 0;
  readonly #ages: StreamAges;
  readonly #things: Things;
  readonly #olderThan: number;
  readonly #primaryKey: string[][];
  readonly #replacing: ReturnType<typeof replacingMark>;
  /** When each key's latest version was synced, and each group's latest replacing record. */
  readonly #latest = new TimeTable();
  /** When the earliest record that stays was synced, for each key and group. */
  readonly #staying = new TimeTable();
  readonly #oldReplacing: { key: Digest | undefined; group: Digest; syncedAt: number }[] = [];

  constructor(stream: CatalogStream, ages: StreamAges, things: Things, olderThan: number) {
    this.#ages = ages;
    this.#things = things;
    this.#olderThan = olderThan;
    this.#primaryKey = stream.source_defined_primary_key;
    this.#replacing = replacingMark(propertiesOf(stream.json_schema).map(([field]) => ({ field })));
  }

  /** Whether other records must be learnt before one of these can be weighed. */
  get dependsOnOthers(): boolean {
    return this.#favoursCurrent || Object.keys(this.#ages.part_of).length > 0;
  }

  /** If a kill left a page and not its deletion, the page would pass for current. */
  get needsOrder(): boolean {
    return this.#favoursCurrent;
  }

  get hasToLearn(): boolean {
    const { is, entries } = this.#ages;
    return this.#favoursCurrent || this.#things.wantsAny(is) || this.#things.wantsAny(entries?.is);
  }

  learn({ data, syncedAt }: StoredRecord): void {
    const { is, entries, stays } = this.#ages;
    // A page that was deleted yesterday may be restored. A mail is no younger for its deletion.
    this.#things.note(data, is, stays === "current" ? this.#timeOf(data) : timeIn(data, this.#ages));
    if (entries)
      for (const { value } of this.#entriesOf(data))
        this.#things.note(value, entries.is, timeIn(value, entries));
    if (!this.#favoursCurrent) return;
    this.#things.noteVersion(data, is, { syncedAt, lasts: this.#lastsIfCurrent(data) });
    this.#latest.keepLatest(this.#keyOf(data), syncedAt);
    if (this.#isReplacing(data)) this.#latest.keepLatest(this.#groupOf(data), syncedAt);
  }

  weigh(record: StoredRecord): void {
    const { data, syncedAt } = record;
    const time = this.#lastsUntil(record);
    const isOld = this.#isOld(time);
    const group = this.#groupOf(data);
    if (Number.isNaN(time) || time === NO_TIME) this.undated++;
    this.hasOld ||= isOld || this.#oldEntries(data).length > 0;
    if (!isOld) for (const each of [this.#keyOf(data), group]) this.#staying.keepEarliest(each, syncedAt);
    else if (group && this.#isReplacing(data))
      this.#oldReplacing.push({ key: this.#keyOf(data), group, syncedAt });
  }

  /** Follows the last `weigh`. A record that replaces its group must outlast those that it hides. */
  settle(): void {
    for (const { key, group, syncedAt } of this.#oldReplacing.splice(0))
      if ((this.#staying.get(group) ?? Infinity) < syncedAt) this.#staying.keepEarliest(key, syncedAt);
  }

  decide(record: StoredRecord): Decision {
    const { data, syncedAt } = record;
    // Without it, a view would show the earlier version again.
    const hidesEarlier = (): boolean => (this.#staying.get(this.#keyOf(data)) ?? Infinity) <= syncedAt;
    if (this.#isOld(this.#lastsUntil(record)) && !hidesEarlier()) return { goes: true };
    const places = this.#oldEntries(data).map(({ place }) => place);
    return places.length > 0 ? { clearing: clearingOf(places) } : {};
  }

  get #favoursCurrent(): boolean {
    return this.#ages.stays === "current" || this.#ages.series !== undefined;
  }

  #isOld(time: number): boolean {
    return time !== NO_TIME && time < this.#olderThan;
  }

  #lastsUntil({ data, syncedAt }: StoredRecord): number {
    const wholes = this.#things.timesOf(data, this.#ages.part_of);
    const isCurrent =
      this.#favoursCurrent &&
      [this.#keyOf(data), this.#groupOf(data)].every(
        (each) => syncedAt >= (this.#latest.get(each) ?? NO_TIME),
      );
    const time = Math.max(this.#timeOf(data), isCurrent ? this.#lastsIfCurrent(data) : NO_TIME);
    return this.#ages.stays === "current" ? Math.min(time, ...wholes) : Math.max(time, ...wholes);
  }

  #lastsIfCurrent(data: JsonObject): number {
    const { stays, series } = this.#ages;
    if (data[DELETED_AT]) return NO_TIME;
    return stays === "current" ? Infinity : series ? seriesEnd(data, series) : NO_TIME;
  }

  #timeOf(data: JsonObject): number {
    const { entries } = this.#ages;
    const deleted = data[DELETED_AT] ? instantOf(String(data[DELETED_AT])) : NO_TIME;
    const own = Math.max(timeIn(data, this.#ages), deleted);
    if (!entries) return own;
    const times = this.#entriesOf(data).map(({ value }) => timeIn(value, entries));
    return times.reduce((latest, time) => Math.max(latest, time === NO_TIME ? Number.NaN : time), own);
  }

  #entriesOf(data: JsonObject): Found[] {
    const { entries } = this.#ages;
    return entries ? findAt({ value: data, place: [] }, entries.at) : [];
  }

  #oldEntries(data: JsonObject): Found[] {
    const { entries } = this.#ages;
    return entries ? this.#entriesOf(data).filter(({ value }) => this.#isOld(timeIn(value, entries))) : [];
  }

  /** Records that lack their key are not versions of one another. */
  #keyOf(data: JsonObject): Digest | undefined {
    const parts = this.#primaryKey.map((path) =>
      path.reduce<unknown>((value, name) => (isObject(value) ? (value[name] ?? undefined) : undefined), data),
    );
    return parts.some((part) => part !== undefined)
      ? rowDigest(JSON.stringify(parts.map(String)))
      : undefined;
  }

  #groupOf(data: JsonObject): Digest | undefined {
    const group = this.#replacing && data[this.#replacing.group];
    return group ? rowDigest(`group ${group}`) : undefined;
  }

  #isReplacing(data: JsonObject): boolean {
    return this.#replacing !== undefined && data[this.#replacing.mark] === true;
  }
}
