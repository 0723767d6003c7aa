export { sinkFields } from "./config.ts";
export { CHECK_PATIENCE_MS, fileDestination } from "./destination.ts";
export { jobOf, keptOlderData } from "./overwrite.ts";
export { Sink, type SinkSetting, type Target } from "./sink.ts";
export { streamFolder } from "./stream-names.ts";
export { withoutColumns } from "./stream-shape.ts";
