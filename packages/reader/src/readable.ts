import type { Destination, ListChanges } from "@gapless/archive";
import type { ObjectStore } from "@gapless/storage";

/** An archive, as a connection file leads to it. */
export interface ReadableArchive {
  /** The connection file, as it was given. */
  file: string;
  /** As that file has it. */
  source: string;
  store: ObjectStore;
  destination: Destination;
  /** The path of the source's program that maps records to the model, if it has one. */
  mapping: string | undefined;
  listChanges(): ListChanges | undefined;
}

/** How reading tells of work that takes a while, and of what it had to leave out. */
export interface Telling {
  /** `done` is a share from 0 to 1. Each task ends with 1. */
  progress(task: string, done: number): void;
  warn(message: string): void;
}
