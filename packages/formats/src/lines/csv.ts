import { flatBigqueryColumns } from "../bigquery/columns.ts";
import { BigqueryWarnings } from "../bigquery/warnings.ts";
import { Block } from "../block.ts";
import type { Column } from "../column.ts";
import { csvHeaders } from "../column-model.ts";
import { type Format, type StreamShape, USUAL_BLOCK_BYTES } from "../encoder.ts";
import { startsLikeFormula } from "../formulas.ts";
import { ADDITIONAL_PROPERTIES, DATA_COLUMN, METADATA_COLUMNS } from "../metadata-columns.ts";
import { FlatRecord, textOf } from "./flat-record.ts";
import { LineEncoder, type LineOptions, type WriteLine } from "./line-encoder.ts";
import { metadataWriter, type WriteMetadata } from "./line-start.ts";

interface CsvOptions extends LineOptions {
  escapeFormulas: boolean;
}

const LINE_END = Buffer.from("\r\n");
const [LEFTOVERS_START, LEFTOVERS_END] = [Buffer.from(',"{'), Buffer.from('}"\r\n')];
const COMMA = 0x2c;

function textCell(text: string, escapeFormulas: boolean): Buffer {
  return Buffer.from(escapeFormulas && startsLikeFormula(text) ? `'${text}` : text);
}

function csvMetadata(stream: StreamShape): WriteMetadata {
  return metadataWriter(stream, {
    beforeId: '"',
    beforeTime: '",',
    afterTime: (meta) => `,"${meta.replaceAll('"', '""')}",${stream.generationId}`,
  });
}

function nestedLines(stream: StreamShape): WriteLine {
  const writeMetadata = csvMetadata(stream);
  return (record, block) => {
    writeMetadata(block, record.emittedAt, record.changes);
    block.byte(COMMA);
    block.quoted(record.bytes, record.start, record.end);
    block.copy(LINE_END);
  };
}

function flatLines(stream: StreamShape, columns: readonly Column[], options: CsvOptions): WriteLine {
  const { escapeFormulas } = options;
  const writeMetadata = csvMetadata(stream);
  const flat = new FlatRecord(columns, options.bigquerySafe);
  return (record, block) => {
    writeMetadata(block, record.emittedAt, flat.read(record));
    for (const cell of flat.cells) {
      block.byte(COMMA);
      const text = escapeFormulas && !cell.isNumber ? textOf(cell, record) : cell.text;
      if (text !== undefined && cell.isNumber) block.text(text);
      else if (text !== undefined) block.quoted(textCell(text, escapeFormulas));
      else if (cell.isNumber) block.copy(record.bytes, cell.start, cell.end);
      else if (cell.end > cell.start) block.quoted(record.bytes, cell.start, cell.end);
    }
    block.copy(LEFTOVERS_START);
    flat.writeLeftovers(record, (json) => block.text(json.replaceAll('"', '""')));
    block.copy(LEFTOVERS_END);
  };
}

function headerLine(stream: StreamShape, rest: string[], escapeFormulas: boolean): Buffer {
  const names = METADATA_COLUMNS[stream.metadata].map(({ name }) => name);
  const block = new Block();
  for (const name of [...names, ...rest]) {
    if (block.length > 0) block.byte(COMMA);
    block.quoted(textCell(name, escapeFormulas));
  }
  block.copy(LINE_END);
  return Buffer.from(block.take());
}

/** The data columns, each with its header as its name. */
function flatColumns(stream: StreamShape, bigquerySafe: boolean, warnings: BigqueryWarnings): Column[] {
  const headers = csvHeaders(stream.columns);
  const safe = flatBigqueryColumns(stream.columns, headers);
  warnings.columns(safe.refusals);
  return bigquerySafe
    ? safe.columns
    : stream.columns.map((column, index) => ({ ...column, name: headers[index] ?? "" }));
}

export function csvFormat(options: CsvOptions): Format {
  return {
    extension: options.gzip ? ".csv.gz" : ".csv",
    contentType: options.gzip ? "application/gzip" : "text/csv",
    blockBytes: USUAL_BLOCK_BYTES,
    forStream(stream, warn) {
      const { flatten, gzip, bigquerySafe, escapeFormulas } = options;
      const warnings = new BigqueryWarnings(stream.name, bigquerySafe, warn);
      const columns = flatten ? flatColumns(stream, bigquerySafe, warnings) : undefined;
      const writeLine = columns ? flatLines(stream, columns, options) : nestedLines(stream);
      const names = columns ? [...columns.map(({ name }) => name), ADDITIONAL_PROPERTIES] : [DATA_COLUMN];
      const header = headerLine(stream, names, escapeFormulas);
      return () => new LineEncoder(writeLine, gzip, warnings, header);
    },
  };
}
