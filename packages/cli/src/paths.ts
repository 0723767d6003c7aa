import { homedir } from "node:os";
import { resolve } from "node:path";

/** The absolute form of a path as a person typed it, which may start with `~`. */
export function pathFrom(folder: string, typed: string): string {
  return resolve(folder, typed.replace(/^~(?=\/|$)/, homedir));
}
