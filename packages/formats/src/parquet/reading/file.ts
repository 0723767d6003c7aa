import {
  type ColumnMetaData,
  parquetMetadata,
  parquetSchema,
  type SchemaElement,
  type SchemaTree,
} from "hyparquet";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressorsFor } from "./decompressors.ts";
import { LeafReader, latin1Of } from "./leaf-reader.ts";

export interface ByteSource {
  readonly size: number;
  read(start: number, length: number): Promise<Buffer>;
}

/** A column that holds values. */
export interface StoredLeaf {
  /** Its place among the file's leaves. */
  index: number;
  element: SchemaElement;
  /** From the schema's root to the leaf. */
  path: SchemaTree[];
}

export interface Group {
  /** The position in the file of its first row. */
  start: number;
  rows: number;
  chunks: (ColumnMetaData | undefined)[];
}

/** What the footer tells of a leaf in a group. Text is as `latin1Of` gives it, and may be rounded outwards. */
export interface Bounds {
  lowest: boolean | number | bigint | string | undefined;
  highest: boolean | number | bigint | string | undefined;
  /** Nulls included. */
  values: number;
  nulls: number | undefined;
}

/** One request gets the footer, and all of a small file. */
const TAIL_BYTES = 512 * 1024;
const ENDING_BYTES = 8;
/** Reading across a gap this small costs less than another request. */
const LARGEST_GAP_BYTES = 256 * 1024;

const asStored = (value: unknown): unknown => value;
const AS_STORED = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: asStored,
  timestampFromMicroseconds: asStored,
  timestampFromNanoseconds: asStored,
  dateFromDays: asStored,
  stringFromBytes: latin1Of,
};

/** A schema's leaves, in order. */
export function leavesOf(schema: SchemaElement[]): StoredLeaf[] {
  const pathsFrom = (node: SchemaTree): SchemaTree[][] =>
    node.children.length === 0 ? [[node]] : node.children.flatMap(pathsFrom).map((path) => [node, ...path]);
  return pathsFrom(parquetSchema({ schema })).flatMap((path, index) =>
    path
      .slice(1)
      .slice(-1)
      .map(({ element }) => ({ index, element, path })),
  );
}

/** Any writer's file, read by ranges. */
export class ParquetFile {
  readonly schema: SchemaElement[];
  readonly leaves: readonly StoredLeaf[];
  readonly groups: Group[] = [];
  readonly #source: ByteSource;
  readonly #tail: Buffer;

  private constructor(source: ByteSource, tail: Buffer) {
    const { schema, row_groups } = parquetMetadata(tail, { parsers: AS_STORED, geoparquet: false });
    this.#source = source;
    this.#tail = tail;
    this.schema = schema;
    this.leaves = leavesOf(schema);
    let start = 0;
    for (const { num_rows, columns } of row_groups) {
      this.groups.push({ start, rows: Number(num_rows), chunks: columns.map(({ meta_data }) => meta_data) });
      start += Number(num_rows);
    }
  }

  static async open(source: ByteSource): Promise<ParquetFile> {
    const last = (bytes: number): Promise<Buffer> =>
      source.read(Math.max(0, source.size - bytes), Math.min(bytes, source.size));
    const tail = await last(TAIL_BYTES);
    if (tail.toString("latin1", tail.length - 4) !== "PAR1") throw new Error("it is not a Parquet file");
    const footerBytes = tail.readUInt32LE(tail.length - ENDING_BYTES) + ENDING_BYTES;
    return new ParquetFile(source, footerBytes > tail.length ? await last(footerBytes) : tail);
  }

  leafWithId(fieldId: number): StoredLeaf | undefined {
    return this.leaves.find(({ element }) => element.field_id === fieldId);
  }

  boundsOf(group: Group, leaf: StoredLeaf): Bounds {
    const { statistics = {}, num_values } = chunkOf(group, leaf);
    const plain = (bound: unknown): Bounds["lowest"] =>
      typeof bound === "object" || Number.isNaN(bound) ? undefined : (bound as Bounds["lowest"]);
    return {
      lowest: plain(statistics.min_value),
      highest: plain(statistics.max_value),
      values: Number(num_values),
      nulls: statistics.null_count === undefined ? undefined : Number(statistics.null_count),
    };
  }

  /** Fetches these leaves of a group, still compressed, in as few requests as is worth while. */
  async read(group: Group, leaves: readonly StoredLeaf[]): Promise<Map<StoredLeaf, LeafReader>> {
    const wanted = leaves.map((leaf) => ({ leaf, ...rangeOf(chunkOf(group, leaf)) }));
    const runs: { start: number; end: number; members: typeof wanted }[] = [];
    for (const chunk of wanted.sort((a, b) => a.start - b.start)) {
      const run = runs.at(-1);
      if (run && chunk.start - run.end <= LARGEST_GAP_BYTES) {
        run.end = chunk.end;
        run.members.push(chunk);
      } else runs.push({ ...chunk, members: [chunk] });
    }
    const readers = new Map<StoredLeaf, LeafReader>();
    const readRun = async (run: (typeof runs)[number]): Promise<void> => {
      const bytes = await this.#bytes(run.start, run.end);
      for (const { leaf, start, end } of run.members) {
        const { type, codec, path_in_schema: pathInSchema } = chunkOf(group, leaf);
        const compressors = await decompressorsFor(codec);
        const { element, path: schemaPath } = leaf;
        const decoder = { pathInSchema, type, element, schemaPath, codec, compressors, parsers: AS_STORED };
        readers.set(leaf, new LeafReader(bytes.subarray(start - run.start, end - run.start), decoder));
      }
    };
    await Promise.all(runs.map(readRun));
    return readers;
  }

  async #bytes(start: number, end: number): Promise<Buffer> {
    const tailStart = this.#source.size - this.#tail.length;
    return start >= tailStart
      ? this.#tail.subarray(start - tailStart, end - tailStart)
      : this.#source.read(start, end - start);
  }
}

function chunkOf({ chunks }: Group, { index }: StoredLeaf): ColumnMetaData {
  const chunk = chunks[index];
  if (!chunk) throw new Error("a row group lacks a column of the schema");
  return chunk;
}

function rangeOf(chunk: ColumnMetaData): { start: number; end: number } {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  return { start, end: start + Number(chunk.total_compressed_size) };
}
