// Enough to look up a table's metadata. This entry loads no codec and no native module.
export { LakeConfig } from "../config.ts";
export { type Lake, openLake } from "../lake.ts";
export { currentSchema, headOf, MAIN, type Metadata } from "../metadata/metadata.ts";
export { type Field, typeTextOf } from "../metadata/schema.ts";
export { plainAddress } from "../stores.ts";
export { candidateTable, isAnothersTable } from "./stream-tables.ts";
