import type { SchemaElement } from "hyparquet-writer";
import type { Column, FieldIds } from "../column.ts";
import type { ParquetConfig } from "../config.ts";
import { Spool } from "../spool.ts";
import { type Codec, loadCodec } from "./codecs.ts";
import { FileFrame } from "./file-frame.ts";
import { GroupWriter } from "./group-writer.ts";
import { isPhysicalType, Leaf } from "./leaf.ts";
import { leavesOf, type StoredLeaf } from "./reading/file.ts";
import { parquetSchema } from "./schema.ts";

/** Before compression. */
const GROUP_BYTES = 16 * 2 ** 20;

function emptyLeaf({ element: { type }, path }: StoredLeaf, pageBytes: number): Leaf {
  if (!isPhysicalType(type)) throw new Error(`it has a column of the type ${type}`);
  const steps = path.slice(1).map(({ element }) => element);
  const levels = {
    definition: steps.filter((step) => step.repetition_type !== "REQUIRED").length,
    repetition: steps.filter((step) => step.repetition_type === "REPEATED").length,
  };
  return new Leaf(
    steps.map(({ name }) => name),
    type,
    levels,
    pageBytes,
  );
}

/** Writes a file on this thread, from values that the caller puts straight into its leaves. */
export class LeafWriter {
  readonly schema: SchemaElement[];
  /** In the schema's order. */
  readonly leaves: readonly Leaf[];
  rows = 0;
  readonly #config: ParquetConfig;
  readonly #codec: Codec;
  readonly #frame = new FileFrame();
  readonly #spool: Spool;
  #group: GroupWriter;
  #groupStart = 0;

  private constructor(schema: SchemaElement[], config: ParquetConfig, codec: Codec, spool: Spool) {
    this.schema = schema;
    this.leaves = leavesOf(schema).map((leaf) => emptyLeaf(leaf, config.page_size_kb * 1024));
    this.#spool = spool;
    this.#config = config;
    this.#codec = codec;
    this.#group = this.#startGroup();
  }

  static open(columns: readonly Column[], ids: FieldIds, config: ParquetConfig): Promise<LeafWriter> {
    return LeafWriter.forSchema(parquetSchema(columns, ids), config, new Spool());
  }

  static async forSchema(schema: SchemaElement[], config: ParquetConfig, spool: Spool): Promise<LeafWriter> {
    return new LeafWriter(schema, config, await loadCodec(config.compression_codec), spool);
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
