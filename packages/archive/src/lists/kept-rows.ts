// A list's folder holds its current copy, and a table its current rows. So that a row outlasts its removal, each
// version is also kept under _gapless/ when it first arrives, as JSONL whatever the archive's format.
import type { InputRecord } from "@gapless/core/destination";
import { Spool } from "@gapless/formats/spool";
import { LineFile } from "@gapless/formats/stored";
import type { Archive } from "../archive.ts";
import { DIGEST_BYTES, DigestTable, readDigest, rowDigest, writeDigest } from "../digest-table.ts";
import { describePart, partName, uploadPart } from "../parts.ts";
import { folderOf, historyFolder, type StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";

const [IN_LAST_COPY, IN_THIS_COPY] = [0, 1];
const LINE_END = Buffer.from("}\n");

/** One list during one sync. */
export class KeptRows {
  readonly #archive: Archive;
  readonly #schema: StreamSchema;
  readonly #known = new DigestTable();
  readonly #spool = new Spool();
  readonly #lines = new LineFile(this.#spool, true);
  /** Once it has failed, rows are missing, and their digests must not be stored. */
  #drained: Promise<void> = Promise.resolve();
  #version: string | null = null;
  #newRows = 0;
  #distinctRows = 0;

  private constructor(archive: Archive, schema: StreamSchema) {
    this.#archive = archive;
    this.#schema = schema;
  }

  /** `keepsAll` keeps even the rows of the last copy, in case that those kept before are damaged. */
  static async open(archive: Archive, schema: StreamSchema, keepsAll: boolean): Promise<KeptRows> {
    const kept = new KeptRows(archive, schema);
    const found = await archive.store.read(kept.#digestsKey);
    kept.#version = found?.version ?? null;
    for (let at = 0; found && !keepsAll && at + DIGEST_BYTES <= found.bytes.length; at += DIGEST_BYTES)
      kept.#known.set(readDigest(found.bytes, at), IN_LAST_COPY);
    return kept;
  }

  add({ bytes, start, end, emittedAt }: InputRecord, timeShiftMs: number): void {
    const data = bytes.subarray(start, end);
    const digest = rowDigest(data);
    const known = this.#known.get(digest);
    if (known === IN_THIS_COPY) return;
    this.#known.set(digest, IN_THIS_COPY);
    this.#distinctRows++;
    if (known === IN_LAST_COPY) return;
    this.#newRows++;
    const opening = Buffer.from(`{"_airbyte_emitted_at":${emittedAt + timeShiftMs},"_airbyte_data":`);
    for (const piece of [opening, data, LINE_END]) this.#lines.add(piece);
  }

  drain(): Promise<void> {
    this.#drained = this.#drained.then(() => this.#lines.drain());
    return this.#drained;
  }

  /** The rows go before their digests, so a kill in between only has them kept twice. */
  async store(time: number, isWhole: boolean): Promise<void> {
    const { store, record } = this.#archive;
    await this.#drained;
    if (this.#newRows > 0) {
      await this.#lines.finish();
      const keyAt = (at: number): string => historyFolder(this.#schema) + partName(at, ".jsonl.gz");
      let at = time;
      while (!(await uploadPart(store, keyAt(at), this.#spool))) at++;
      record.addParts([await describePart(labelOf(this.#schema.stream), keyAt(at), this.#spool)]);
      this.#spool.discard();
    }
    const count = isWhole ? this.#distinctRows : this.#known.size;
    if (this.#newRows === 0 && count === this.#known.size) return;
    const digests = Buffer.alloc(count * DIGEST_BYTES);
    let end = 0;
    for (const [digest, copy] of this.#known.entries())
      if (copy === IN_THIS_COPY || !isWhole) end = writeDigest(digest, digests, end);
    await store.write(this.#digestsKey, digests, this.#version);
  }

  get #digestsKey(): string {
    return listDigestsKey(this.#schema);
  }
}

/** Without that object, the next sync keeps all of the list's rows again. */
export function listDigestsKey(schema: StreamSchema): string {
  return `_gapless/lists/${folderOf(schema)}.digests`;
}
