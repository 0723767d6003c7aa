import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { type Output, piecesOf } from "../typed/overflow.ts";
import type { RowGroup } from "./column-chunk.ts";
import { STATISTICS_BYTES } from "./statistics.ts";

const MAGIC = Buffer.from("PAR1");
const FOOTER_BYTES_PER_CHUNK = 200;

/** Joins row groups that were encoded apart into one file, between its opening and its footer. */
export class FileFrame {
  /** An estimate. */
  footerBytes = 0;
  readonly #groups: RowGroup[] = [];
  #fileBytes = 0;

  /** Gives the file's next bytes. The groups' offsets count from the start of `output`. */
  place(groups: readonly RowGroup[], output: Output): Iterable<Uint8Array> {
    const opening = this.#fileBytes === 0 ? [MAGIC] : [];
    this.#fileBytes ||= MAGIC.length;
    const shift = BigInt(this.#fileBytes);
    for (const chunk of groups.flatMap(({ columns }) => columns)) {
      chunk.file_offset += shift;
      if (chunk.meta_data) chunk.meta_data.data_page_offset += shift;
      if (chunk.meta_data?.dictionary_page_offset !== undefined) {
        chunk.meta_data.dictionary_page_offset += shift;
      }
      this.footerBytes += FOOTER_BYTES_PER_CHUNK;
    }
    this.#groups.push(...groups);
    this.#fileBytes += output.overflow.size + output.bytes.length;
    return piecesOf(opening, output);
  }

  /** The file's last bytes. `place` must have been called. */
  footer(schema: SchemaElement[]): Uint8Array {
    const footer = new ByteWriter();
    const writer = new ParquetWriter({ writer: footer, schema, statisticsTruncateLength: STATISTICS_BYTES });
    writer.row_groups = this.#groups;
    writer.num_rows = this.#groups.reduce((rows, group) => rows + group.num_rows, 0n);
    writer.finish();
    return footer.getBytes().subarray(MAGIC.length);
  }
}
