import type { SchemaElement } from "hyparquet-writer";
import type { Column, FieldIds } from "../column.ts";
import type { ParquetConfig } from "../config.ts";
import { Spool } from "../spool.ts";
import { type Codec, loadCodec } from "./codecs.ts";
import { FileFrame } from "./file-frame.ts";
import { GroupWriter } from "./group-writer.ts";
import type { Leaf } from "./leaf.ts";
import { parquetSchema } from "./schema.ts";
import { Shredder } from "./shredder.ts";

/** Before compression. */
const GROUP_BYTES = 16 * 2 ** 20;

/** Writes a file on this thread, from values that the caller puts straight into its leaves. */
export class LeafWriter {
  readonly schema: SchemaElement[];
  /** In the schema's order. */
  readonly leaves: readonly Leaf[];
  rows = 0;
  readonly #config: ParquetConfig;
  readonly #codec: Codec;
  readonly #frame = new FileFrame();
  readonly #spool = new Spool();
  #group: GroupWriter;
  #groupStart = 0;

  private constructor(columns: readonly Column[], ids: FieldIds, config: ParquetConfig, codec: Codec) {
    this.schema = parquetSchema(columns, ids);
    this.leaves = new Shredder(columns, config.page_size_kb * 1024).leaves;
    this.#config = config;
    this.#codec = codec;
    this.#group = this.#startGroup();
  }

  static async open(columns: readonly Column[], ids: FieldIds, config: ParquetConfig): Promise<LeafWriter> {
    return new LeafWriter(columns, ids, config, await loadCodec(config.compression_codec));
  }

  /** Call it once every leaf has the row. */
  endRow(): void {
    this.rows++;
    if (this.#group.groupBytes >= GROUP_BYTES) this.#endGroup();
  }

  discard(): void {
    this.#spool.discard();
  }

  /** Gives the file, which holds until it or this writer is discarded. */
  finish(): Spool {
    this.#endGroup();
    this.#spool.append(this.#frame.footer(this.schema));
    return this.#spool;
  }

  #endGroup(): void {
    if (this.rows > this.#groupStart) this.#group.endGroup(this.rows - this.#groupStart);
    for (const piece of this.#frame.place(this.#group.groups, this.#group.output)) this.#spool.append(piece);
    this.#group = this.#startGroup();
    this.#groupStart = this.rows;
  }

  #startGroup(): GroupWriter {
    return new GroupWriter(this.leaves, this.#config, this.#codec, 1024);
  }
}
