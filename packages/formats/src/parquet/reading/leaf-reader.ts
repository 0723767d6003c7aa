// The library's own way out decodes a whole row group into objects, rounds times to milliseconds and finds
// columns by name. So it only decodes pages here, and values stay as they are stored.

import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import type { ColumnDecoder, DataPage, DataReader, DecodedArray, PageHeader } from "hyparquet/src/types.js";

/** Text is its UTF-8, and every 64-bit integer is a bigint. */
export type StoredValue = boolean | number | bigint | Uint8Array;

type Visit = (value: StoredValue | null, definition: number, repetition: number) => void;

/** A character for each byte, so that such strings compare as the bytes do. */
export function latin1Of(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** One column of one row group, a page at a time. Rows count from the group's start, and are asked for in order. */
export class LeafReader {
  readonly #chunk: Uint8Array;
  readonly #input: DataReader;
  readonly #decoder: ColumnDecoder;
  readonly #maxDefinition: number;
  readonly #isRepeated: boolean;
  #dictionary: DecodedArray | undefined;
  #page: DataPage = { definitionLevels: [], repetitionLevels: [], dataPage: [] };
  #isIndexed = false;
  #levelCount = 0;
  #level = 0;
  #value = 0;
  /** The row of the last level that was passed. */
  #row = -1;
  #found: StoredValue | null = null;

  constructor(chunk: Uint8Array, decoder: ColumnDecoder) {
    this.#chunk = chunk;
    this.#input = readerOf(chunk);
    this.#decoder = decoder;
    this.#maxDefinition = getMaxDefinitionLevel(decoder.schemaPath);
    this.#isRepeated = getMaxRepetitionLevel(decoder.schemaPath) > 0;
  }

  /** For a leaf outside any list. The last row may be asked for again. */
  valueAt(row: number): StoredValue | null {
    this.visitRow(row, this.#keep);
    return this.#found;
  }

  /** Gives each of the row's values with its levels. */
  visitRow(row: number, visit: Visit): void {
    while ((this.#isRepeated || this.#row < row) && (this.#level < this.#levelCount || this.#nextPage(row))) {
      const { definitionLevels, repetitionLevels } = this.#page;
      const repetition = this.#isRepeated ? (repetitionLevels[this.#level] ?? 0) : 0;
      if (repetition === 0 && this.#row === row) return;
      if (repetition === 0) this.#row++;
      // The library leaves the levels out where no value is null.
      const definition = definitionLevels?.length
        ? (definitionLevels[this.#level] ?? 0)
        : this.#maxDefinition;
      const hasValue = definition === this.#maxDefinition;
      if (this.#row === row) visit(hasValue ? this.#currentValue() : null, definition, repetition);
      this.#level++;
      if (hasValue) this.#value++;
    }
    if (this.#row < row) throw new Error("a column has fewer rows than its row group");
  }

  readonly #keep: Visit = (value) => {
    this.#found = value;
  };

  #currentValue(): StoredValue {
    const stored = this.#page.dataPage[this.#value];
    return this.#isIndexed ? this.#dictionary?.[stored] : stored;
  }

  /** Pages that end before the row are not decoded. */
  #nextPage(row: number): boolean {
    while (this.#input.offset < this.#chunk.length) {
      const header = parquetHeader(this.#input);
      const start = this.#input.offset;
      this.#input.offset += header.compressed_page_size;
      const body = this.#chunk.subarray(start, this.#input.offset);
      const data = header.data_page_header ?? header.data_page_header_v2;
      if (header.dictionary_page_header) {
        const { type, element } = this.#decoder;
        const count = header.dictionary_page_header.num_values;
        this.#dictionary = readPlain(
          readerOf(this.#decompress(body, header)),
          type,
          count,
          element.type_length,
        );
      } else if (data && !this.#isRepeated && this.#row + data.num_values < row) {
        this.#row += data.num_values;
      } else if (data?.num_values) {
        this.#page = header.data_page_header
          ? readDataPage(this.#decompress(body, header), header.data_page_header, this.#decoder)
          : readDataPageV2(body, header, this.#decoder);
        this.#isIndexed = data.encoding.endsWith("_DICTIONARY");
        this.#levelCount = data.num_values;
        this.#level = this.#value = 0;
        return true;
      }
    }
    return false;
  }

  #decompress(body: Uint8Array, header: PageHeader): Uint8Array {
    return decompressPage(
      body,
      header.uncompressed_page_size,
      this.#decoder.codec,
      this.#decoder.compressors,
    );
  }
}
