import { ByteWriter, type ParquetWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import type { Codec } from "./codecs.ts";
import type { Dictionary } from "./dictionary.ts";
import { LENGTH_PREFIX, type Leaf, type Mark } from "./leaf.ts";
import { statisticsOf } from "./statistics.ts";

export type RowGroup = ParquetWriter["row_groups"][number];
type PageHeader = Omit<
  Parameters<typeof writePageHeader>[1],
  "compressed_page_size" | "uncompressed_page_size"
>;

function bitsFor(highest: number): number {
  return Math.max(1, 32 - Math.clz32(highest));
}

/** Writes a leaf as data pages of version 1, which every reader takes. */
export function writeColumnChunk(
  output: ByteWriter,
  leaf: Leaf,
  dictionary: Dictionary | undefined,
  codec: Codec,
): RowGroup["columns"][number] {
  const start = output.offset;
  const encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
  let savedBytes = 0;

  function writePage(header: PageHeader, page: Uint8Array): void {
    const compressed = codec.compress(page);
    writePageHeader(output, {
      ...header,
      uncompressed_page_size: page.length,
      compressed_page_size: compressed.length,
    });
    output.appendBytes(compressed);
    savedBytes += page.length - compressed.length;
  }

  if (dictionary) {
    const dictionary_page_header = { num_values: dictionary.size, encoding: "PLAIN" } as const;
    writePage({ type: "DICTIONARY_PAGE", dictionary_page_header }, dictionary.page);
  }
  const dataStart = output.offset;
  for (const [index, from] of leaf.pages.entries()) {
    const to = leaf.pages[index + 1] ?? leaf.end;
    const data_page_header = {
      num_values: to.level - from.level,
      encoding,
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    } as const;
    writePage({ type: "DATA_PAGE", data_page_header }, dataPage(leaf, dictionary, from, to));
  }
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: leaf.type,
      encodings: dictionary ? ["PLAIN", "RLE", encoding] : ["PLAIN", "RLE"],
      path_in_schema: leaf.path,
      codec: codec.name,
      num_values: BigInt(leaf.definitions.length),
      total_compressed_size: BigInt(output.offset - start),
      total_uncompressed_size: BigInt(output.offset - start + savedBytes),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
      statistics: statisticsOf(leaf, dictionary?.starts),
    },
  };
}

function dataPage(leaf: Leaf, dictionary: Dictionary | undefined, from: Mark, to: Mark): Uint8Array {
  const page = new ByteWriter();
  for (const [levels, highest] of [
    [leaf.repetitions, leaf.maxRepetition],
    [leaf.definitions, leaf.maxDefinition],
  ] as const) {
    if (highest === 0) continue;
    const lengthAt = page.index;
    page.appendUint32(0);
    writeRleBitPackedHybrid(page, levels.bytes.subarray(from.level, to.level), bitsFor(highest));
    page.view.setUint32(lengthAt, page.index - lengthAt - LENGTH_PREFIX, true);
  }
  const plain = leaf.values.bytes.subarray(from.byte, to.byte);
  if (dictionary) {
    const bits = bitsFor(dictionary.size - 1);
    page.appendUint8(bits);
    writeRleBitPackedHybrid(page, dictionary.indexes.subarray(from.value, to.value), bits);
  } else if (leaf.type === "BOOLEAN") {
    writePlain(page, Array.from(plain, Boolean), "BOOLEAN", undefined);
  } else {
    page.appendBytes(plain);
  }
  return page.getBytes();
}
