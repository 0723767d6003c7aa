import type { ConfiguredStream, Output } from "@gapless/core";
import type { InputRecord, ReceivedState, Writer } from "@gapless/core/destination";
import type { Encoder, Scratch } from "@gapless/formats";
import type { Content } from "@gapless/storage";
import pLimit from "p-limit";
import { Acknowledgements } from "./acknowledgements.ts";
import { Background } from "./background.ts";
import type { SinkConfig } from "./config.ts";
import { type FilesFolder, FileTransfer } from "./file-transfer.ts";
import { Part } from "./part.ts";
import { timeShiftMs } from "./receipts.ts";

/** Where one stream's parts go. */
export interface Target {
  stream: ConfiguredStream;
  /** For the files that its records point to. */
  files: FilesFolder;
  /** A part ends at this many records. */
  mostRecords?: number | undefined;
  startEncoder(scratch: Scratch): Encoder;
  /**
   * Gives the way to store the next part. It is called in the order of the records, and the parts may then be
   * ready in any order. `resumable` is false where no state will ever cover any of the part's records.
   */
  nextPart(resumable: boolean): (content: Content) => Promise<void>;
  /** Follows the last part. Only a stream that has succeeded may replace older data. */
  finish(hasSucceeded: boolean): Promise<void>;
}

export interface SinkSetting {
  config: Pick<SinkConfig, "max_file_size_mb" | "flush_interval_seconds">;
  /** The pending size at which the format's blocks are worth draining. */
  blockBytes: number;
  targets: readonly Target[];
  output: Output;
}

/** A target with the part that is being filled. */
interface Filling {
  target: Target;
  part?: Part;
}

const MB = 2 ** 20;
/** For the records of all streams together. */
const MEMORY_BUDGET_BYTES = 16 * MB;
const WAITING_STATES_BUDGET = 32 * MB;
/** Past either number, the input waits. */
const BLOCKS_IN_FLIGHT = 2;
const PARTS_IN_FLIGHT = 3;
/** A part's size is only looked at between blocks. */
const FEWEST_BLOCKS_PER_PART = 16;
/** The rest of the flush interval is left for the upload. */
const FLUSH_EARLY = 0.9;

/** Writes each stream's records as parts, stores them, and then releases the states that waited for them. */
export class Sink implements Writer {
  readonly #setting: SinkSetting;
  readonly #streams = new Map<ConfiguredStream, Filling>();
  readonly #acknowledgements = new Acknowledgements();
  readonly #failure = new AbortController();
  readonly #blocks = new Background(this.#failure);
  readonly #uploads = new Background(this.#failure);
  readonly #uploadSlot = pLimit(PARTS_IN_FLIGHT);
  readonly #timeShiftMs = timeShiftMs();
  readonly #files: FileTransfer;
  readonly #partBytes: number;
  readonly #blockBytes: number;
  #memoryBytes = 0;
  #flushTimer: NodeJS.Timeout | undefined;

  constructor(setting: SinkSetting) {
    this.#setting = setting;
    this.#files = new FileTransfer(setting.output, this.#failure);
    this.#partBytes = setting.config.max_file_size_mb * MB;
    this.#blockBytes = Math.min(setting.blockBytes, this.#partBytes / FEWEST_BLOCKS_PER_PART);
    for (const target of setting.targets) this.#streams.set(target.stream, { target });
  }

  get failure(): AbortSignal {
    return this.#failure.signal;
  }

  record(stream: ConfiguredStream, record: InputRecord): Promise<void> | undefined {
    const filling = this.#streams.get(stream);
    if (!filling) throw new Error(`the stream ${stream.stream.name} was not laid out`);
    record.emittedAt += this.#timeShiftMs;
    if (!record.file) return this.#encode(filling, record);
    this.#files.add(stream, filling.target.files, record.file);
    return Promise.resolve(this.#encode(filling, record)).then(() => this.#files.room());
  }

  state(state: ReceivedState): void {
    this.#acknowledgements.stateReceived(state);
    const { waitingSize } = this.#acknowledgements;
    const intervalMs = this.#setting.config.flush_interval_seconds * 1000 * FLUSH_EARLY;
    if (waitingSize > WAITING_STATES_BUDGET) this.#flush();
    else if (waitingSize > 0) this.#flushTimer ??= setTimeout(() => this.#flush(), intervalMs);
  }

  async close(): Promise<void> {
    this.#flush();
    for (const filling of this.#streams.values()) this.#endPart(filling, false);
    await this.#uploads.untilAtMost(0);
  }

  async deleteReplaced(succeeded: ReadonlySet<ConfiguredStream>): Promise<void> {
    for (const [stream, { target }] of this.#streams) await target.finish(succeeded.has(stream));
  }

  #encode(filling: Filling, record: InputRecord): Promise<void> | undefined {
    const part = filling.part ?? this.#startPart(filling);
    const { encoder } = part;
    const before = encoder.memoryBytes;
    encoder.add(record);
    this.#memoryBytes += encoder.memoryBytes - before;
    if (++part.records === filling.target.mostRecords) this.#endPart(filling, true);
    else if (encoder.pendingBytes >= this.#blockBytes) return this.#endBlock(filling, part);
    if (this.#memoryBytes > MEMORY_BUDGET_BYTES) return this.#freeMemory();
    return this.#uploads.size > PARTS_IN_FLIGHT ? this.#uploads.untilAtMost(PARTS_IN_FLIGHT) : undefined;
  }

  #startPart(filling: Filling): Part {
    filling.part = new Part(this.#acknowledgements.partStarted(), (scratch) =>
      filling.target.startEncoder(scratch),
    );
    return filling.part;
  }

  async #endBlock(filling: Filling, part: Part): Promise<void> {
    this.#memoryBytes -= part.encoder.memoryBytes;
    this.#blocks.add(part.drain());
    // The estimate may be too high while blocks are being compressed, so those are awaited before deciding.
    const mayBeFull = part.isFull(this.#partBytes, this.#blockBytes);
    await this.#blocks.untilAtMost(mayBeFull ? 0 : BLOCKS_IN_FLIGHT);
    if (mayBeFull && part.isFull(this.#partBytes, this.#blockBytes)) this.#endPart(filling, true);
  }

  /** Takes the largest buffers first, which frees the most for the fewest small blocks. */
  async #freeMemory(): Promise<void> {
    const held = ({ part }: Filling): number => part?.encoder.memoryBytes ?? 0;
    for (const filling of [...this.#streams.values()].sort((a, b) => held(b) - held(a))) {
      const { part } = filling;
      if (this.#memoryBytes <= MEMORY_BUDGET_BYTES / 2) return;
      if (part?.encoder.setAside) {
        this.#memoryBytes -= part.encoder.memoryBytes;
        part.encoder.setAside();
      } else if (part) await this.#endBlock(filling, part);
    }
  }

  /** Ends the parts that states are waiting for. */
  #flush(): void {
    clearTimeout(this.#flushTimer);
    this.#flushTimer = undefined;
    for (const filling of this.#streams.values()) {
      if (filling.part && this.#acknowledgements.isAwaited(filling.part.serial)) this.#endPart(filling, true);
    }
  }

  #endPart(filling: Filling, resumable: boolean): void {
    const { part, target } = filling;
    if (!part) return;
    filling.part = undefined;
    this.#memoryBytes -= part.encoder.memoryBytes;
    const store = target.nextPart(resumable);
    const upload = async (): Promise<void> => {
      this.failure.throwIfAborted();
      await part.finish(store);
      this.#acknowledgements.partStored(part.serial);
    };
    // Files go first, so that no stored record and no echoed state points to a missing one.
    this.#uploads.add(this.#files.soFar().then(() => this.#uploadSlot(upload)));
  }
}
