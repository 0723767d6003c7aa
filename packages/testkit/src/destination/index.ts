export {
  configured,
  fileLine,
  jsonlRecords,
  linesOf,
  recordLine,
  recordLineAt,
  stateLine,
  statusLine,
} from "./input.ts";
export { filesUnder, type LocalRun, writeLocally } from "./local.ts";
