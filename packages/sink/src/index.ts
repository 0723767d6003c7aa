export { sinkFields } from "./config.ts";
export { fileDestination } from "./destination.ts";
export { streamFolder } from "./stream-names.ts";
