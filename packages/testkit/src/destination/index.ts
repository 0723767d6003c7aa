export { configured, jsonlRecords, linesOf, recordLine, stateLine, statusLine } from "./input.ts";
export { filesUnder, type LocalRun, writeLocally } from "./local.ts";
