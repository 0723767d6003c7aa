export { FormatConfig, upgradeFormat } from "./config.ts";
export type { Encoder, Format, Scratch, StreamShape } from "./encoder.ts";
export { loadFormat } from "./load.ts";
export { checkTemporaryFolder, Spool } from "./spool.ts";
