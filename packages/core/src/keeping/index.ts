export { isAgedOut, KEEP_VARIABLE, type Kept, keptIn } from "../config/keep.ts";
export { type KnownThread, KnownThreads, THREADS_MEMORY } from "./known-threads.ts";
