export type { ReadableArchive, Telling } from "./readable.ts";
