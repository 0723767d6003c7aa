import { isUtf8 } from "node:buffer";
import { ConfigError, SystemError } from "../errors.ts";
import type { ConfiguredStream } from "../protocol/catalog.ts";
import type { Output } from "../protocol/output.ts";
import type { Trouble } from "../protocol/trouble.ts";
import { LineTooLong, MAX_LINE_MB, wholeLines } from "./lines.ts";
import {
  BadLine,
  type InputMessage,
  type InputRecord,
  MessageReader,
  type StreamDescriptor,
} from "./messages.ts";

export interface ReceivedState {
  /** The characters that it holds while it waits. */
  size: number;
  /** Echoes the state. Call it in order of arrival, once every earlier record is stored. */
  acknowledge(): void;
}

/** What a destination does with its input. Streams are the catalog's own objects. */
export interface Writer {
  /** Gives a promise when the input must wait for it. */
  record(stream: ConfiguredStream, record: InputRecord): Promise<void> | undefined;
  state(state: ReceivedState): void;
  /** Aborts, with the error as its reason, when work in the background has failed. */
  readonly failure: AbortSignal;
  /** Stores what has arrived. */
  close(): Promise<void>;
  /** Follows `close`. `succeeded` holds the streams that the source is proven to have finished. */
  deleteReplaced(succeeded: ReadonlySet<ConfiguredStream>): Promise<void>;
  /** Ends a run that had no fault, with work that could as well be left to the next. It does not throw. */
  tidy?(interrupted: AbortSignal): Promise<void>;
}

interface Tally {
  stream: ConfiguredStream;
  sinceState: number;
  /** Each is true while no record has come after it. */
  checkpointed: boolean;
  complete: boolean;
}

const LINE_FEED = 0x0a;
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** Checks a source's output line by line, hands it to the writer, and learns which streams succeeded. */
export class Intake {
  readonly #writer: Writer;
  readonly #output: Output;
  readonly #onTrouble: (trouble: Trouble) => void;
  readonly #reader = new MessageReader();
  readonly #tallies: Tally[];
  readonly #byNamespace = new Map<string, Map<string, Tally>>();
  #expectsStatuses: boolean;
  #linesRead = 0;

  constructor(
    streams: readonly ConfiguredStream[],
    writer: Writer,
    output: Output,
    onTrouble: (trouble: Trouble) => void,
  ) {
    this.#onTrouble = onTrouble;
    this.#writer = writer;
    this.#output = output;
    this.#expectsStatuses = streams.some(
      (each) => (each.generation_id ?? each.minimum_generation_id) != null,
    );
    this.#tallies = streams.map((stream) => ({
      stream,
      sinceState: 0,
      checkpointed: false,
      complete: false,
    }));
    for (const tally of this.#tallies) {
      const { name, namespace } = tally.stream.stream;
      const named = this.#byNamespace.get(namespace ?? "") ?? new Map<string, Tally>();
      if (named.has(name)) {
        throw new ConfigError(`The catalog lists ${describe(tally.stream.stream)} twice. Remove one entry.`);
      }
      this.#byNamespace.set(namespace ?? "", named.set(name, tally));
    }
  }

  /** Resolves, at a clean end of the input, to the streams with proof of success. */
  async consume(input: AsyncIterable<Buffer>): Promise<Set<ConfiguredStream>> {
    try {
      for await (const bytes of wholeLines(input)) await this.#consumeLines(bytes);
    } catch (error) {
      if (!(error instanceof BadLine || error instanceof LineTooLong)) throw error;
      const fault =
        error instanceof BadLine ? error.message : `is longer than the limit of ${MAX_LINE_MB} MB`;
      throw new SystemError(
        `Line ${this.#linesRead + 1} of the input ${fault}. Check the source's log, then run again from the last acknowledged state.`,
      );
    }
    const proven = this.#tallies.filter((tally) =>
      this.#expectsStatuses ? tally.complete : tally.checkpointed,
    );
    return new Set(proven.map(({ stream }) => stream));
  }

  async #consumeLines(bytes: Buffer): Promise<void> {
    const allUtf8 = isUtf8(bytes);
    const marked = this.#linesRead === 0 && BYTE_ORDER_MARK.equals(bytes.subarray(0, BYTE_ORDER_MARK.length));
    for (let start = marked ? BYTE_ORDER_MARK.length : 0; start < bytes.length; this.#linesRead++) {
      const feed = bytes.indexOf(LINE_FEED, start);
      const end = feed < 0 ? bytes.length : feed;
      const message = this.#reader.read(bytes, start, end);
      if (!allUtf8 && (message.type === "record" || message.type === "state")) {
        if (!isUtf8(bytes.subarray(start, end))) throw new BadLine("is not UTF-8 text");
      }
      const busy = this.#take(message);
      if (busy) await busy;
      start = end + 1;
    }
  }

  #take(message: InputMessage): Promise<void> | undefined {
    if ("trouble" in message && message.trouble) this.#onTrouble(message.trouble);
    if (message.type === "other") return undefined;
    const tally =
      message.stream && this.#byNamespace.get(message.stream.namespace ?? "")?.get(message.stream.name);
    if (message.type === "record") {
      if (!tally)
        throw new BadLine(`is a record of ${describe(message.stream)}, which is not in the catalog`);
      tally.sinceState++;
      tally.checkpointed = tally.complete = false;
      return this.#writer.record(tally.stream, message.record);
    }
    if (message.type === "state") {
      // A global or legacy state covers every stream.
      this.#takeState(message, message.stream ? (tally ? [tally] : []) : this.#tallies);
    } else {
      this.#expectsStatuses = true;
      if (tally) tally.complete = message.status === "COMPLETE";
    }
    return undefined;
  }

  #takeState(
    { members, isIncomplete }: Extract<InputMessage, { type: "state" }>,
    covered: readonly Tally[],
  ): void {
    let recordCount = 0;
    for (const tally of covered) {
      recordCount += tally.sinceState;
      tally.sinceState = 0;
      tally.checkpointed = !isIncomplete;
    }
    const body = [...members, `"destinationStats":${JSON.stringify({ recordCount })}`].join(",");
    this.#writer.state({
      size: body.length,
      acknowledge: () => this.#output.line(`{"type":"STATE","state":{${body}}}`),
    });
  }
}

function describe({ name, namespace }: StreamDescriptor): string {
  const shown = (text: string): string => JSON.stringify(text.slice(0, 200));
  return `the stream ${shown(name)}${namespace ? ` in the namespace ${shown(namespace)}` : ""}`;
}
