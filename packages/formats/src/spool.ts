import { closeSync, read, readSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { promisify } from "node:util";
import { ConfigError, codeOf, messageOf } from "@gapless/core";
import type { Scratch } from "./encoder.ts";
import { openTemporaryFile } from "./temporary-file.ts";

/** A temporary file without a name, so that it is gone however the process ends. */
export class Spool implements Scratch {
  size = 0;
  #descriptor: number | undefined;

  append(bytes: Uint8Array): void {
    try {
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(this.#open(), bytes, done, bytes.length - done, this.size + done);
      }
    } catch (error) {
      const fix =
        codeOf(error) === "ENOSPC"
          ? "Free some space there, set TMPDIR to another folder, or lower max_file_size_mb"
          : "Set TMPDIR to a folder that this user may write to; under a read-only root, mount one at /tmp";
      throw new ConfigError(`Could not write a temporary file in ${tmpdir()} (${messageOf(error)}). ${fix}.`);
    }
    this.size += bytes.length;
  }

  async read(start: number, length: number, room: Buffer = Buffer.allocUnsafe(length)): Promise<Buffer> {
    const bytes = room.subarray(0, Math.min(length, this.size - start));
    const { bytesRead } = await promisify(read)(this.#open(), bytes, 0, bytes.length, start);
    expectWhole(bytesRead, bytes.length);
    return bytes;
  }

  moveInto(target: Uint8Array): void {
    if (this.size > 0) expectWhole(readSync(this.#open(), target, 0, this.size, 0), this.size);
    this.discard();
  }

  discard(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.size = 0;
  }

  #open(): number {
    this.#descriptor ??= openTemporaryFile();
    return this.#descriptor;
  }
}

/** Every part passes through the temporary folder. */
export function checkTemporaryFolder(): void {
  const spool = new Spool();
  spool.append(new Uint8Array(1));
  spool.discard();
}

function expectWhole(bytesRead: number, wanted: number): void {
  if (bytesRead !== wanted) throw new Error(`a temporary file gave ${bytesRead} of ${wanted} bytes`);
}
