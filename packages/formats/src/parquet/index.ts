// Parquet as a table needs it: written from records, read a column at a time, and copied.
export { ParquetConfig } from "../config.ts";
export { parquetFormat } from "./format.ts";
export { LeafWriter } from "./leaf-writer.ts";
export { type CopyPlan, copyRow, planCopy } from "./reading/copy.ts";
export { type Bounds, type ByteSource, type Group, ParquetFile, type StoredLeaf } from "./reading/file.ts";
export { type LeafReader, latin1Of, type StoredValue } from "./reading/leaf-reader.ts";
