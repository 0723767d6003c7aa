// Decides which of a source's lines reach the destination, and counts the records among them.
import { type ArchiveSync, type CatalogStream, type Descriptor, labelOf } from "@gapless/archive";
import { BadLine, type InputRecord, MessageReader } from "@gapless/core/destination";
import { type Message, parseMessage } from "../messages.ts";
import type { Report } from "./report.ts";
import type { Staging } from "./staging.ts";
import type { Selection } from "./streams.ts";

const QUOTE = 0x22;
const RECORD_START = Buffer.from('{"type":"RECORD","record":{"stream":"');
const STATE_START = Buffer.from(
  '{"type":"STATE","state":{"type":"STREAM","stream":{"stream_descriptor":{"name":"',
);

export interface RelayOptions {
  selection: Selection;
  isForeign: boolean;
  staging: Staging | undefined;
  report: Report;
  writing: ArchiveSync;
  /** Gets each message that is neither a record nor a state. */
  hear(message: Message): void;
}

export class Relay {
  readonly #options: RelayOptions;
  readonly #reader = new MessageReader();
  /** By the number of each state that the destination has yet to acknowledge: each stream's records before it. */
  readonly #unacknowledged = new Map<number, Map<string, number>>();
  #statesSent = 0;
  #sinceState = new Map<string, number>();
  /** The streams whose records are not wanted, and whether any has come. */
  readonly #unwanted: Map<string, boolean>;
  /** Our own streams of files, and which of them each unacknowledged state belongs to. */
  readonly #withFiles: ReadonlySet<string>;
  readonly #ofFiles = new Map<number, string>();
  #hasLostRecord = false;

  constructor(options: RelayOptions) {
    this.#options = options;
    this.#withFiles = new Set(options.isForeign ? [] : options.selection.withFiles.map(labelOf));
    this.#unwanted = new Map(options.selection.unselected.map((stream) => [labelOf(stream), false]));
  }

  /** A destination that has seen a status replaces nothing until it is told COMPLETE. Old sources send none. */
  opening(): string {
    return statusLines(this.#options.selection.streams, "STARTED");
  }

  /** COMPLETE lets the destination replace a table's rows, so it waits until the source has ended. */
  closing(whole: ReadonlySet<string>): string {
    const streams = this.#options.selection.streams.filter((stream) => whole.has(labelOf(stream)));
    return statusLines(streams, "COMPLETE");
  }

  /** Lines that have passed may then never reach the destination, although a COMPLETE after them was heard. */
  cutShort(): void {
    this.#hasLostRecord = true;
  }

  get hasLostRecord(): boolean {
    return this.#hasLostRecord;
  }

  /** The line ends in its line feed. Records pass as bytes, so that they cost little and keep every digit. */
  passes(line: Buffer): boolean {
    // Our own sources print only sound lines, so these need not be read to their end. A state can have megabytes.
    const isOwn = !this.#options.isForeign;
    const ofState = isOwn && nameAfter(STATE_START, line);
    if (ofState) return this.#passesState(ofState);
    const stream = isOwn && nameAfter(RECORD_START, line);
    if (stream) {
      if (this.#withFiles.has(stream)) this.#options.staging?.recordSent(stream, line);
      if (!this.#options.writing.isList(stream) && this.#count(stream)) return true;
    }
    try {
      const read = this.#reader.read(line, 0, line.length - 1);
      if (read.type === "record") return this.#passesRecord(read.stream, read.record);
      if (read.type === "state") return this.#passesState(read.stream?.name);
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      if (!isEmpty(parseMessage(String(line)))) this.#lose(`a line that ${error.message}`);
      return false;
    }
    const message = parseMessage(String(line));
    if (message) this.#options.hear(message);
    return false;
  }

  /** States are acknowledged in order, each once all records before it are stored. */
  acknowledged(): void {
    const oldest = this.#statesSent - this.#unacknowledged.size;
    for (const [stream, count] of this.#unacknowledged.get(oldest) ?? [])
      this.#options.report.stored(stream, count);
    this.#unacknowledged.delete(oldest);
    const stream = this.#ofFiles.get(oldest);
    if (stream) this.#options.staging?.stateAcknowledged(stream);
    this.#ofFiles.delete(oldest);
  }

  /** A destination that has ended well has also stored the records after the last state. */
  allStored(): void {
    this.#unacknowledged.set(this.#statesSent++, this.#sinceState);
    while (this.#unacknowledged.size > 0) this.acknowledged();
  }

  #count(stream: string): boolean {
    if (!this.#options.report.record(stream)) return false;
    this.#sinceState.set(stream, (this.#sinceState.get(stream) ?? 0) + 1);
    return true;
  }

  #passesRecord(
    { name, namespace }: { name: string; namespace?: string | null | undefined },
    record: InputRecord,
  ): boolean {
    const stream = labelOf({ name, namespace: namespace ?? undefined });
    this.#options.writing.keepRow(stream, record);
    if (this.#count(stream)) return true;
    if (!this.#unwanted.has(stream))
      this.#lose(`a record of "${stream.slice(0, 200)}", a stream that its catalog does not list`);
    else if (!this.#unwanted.get(stream)) {
      this.#unwanted.set(stream, true);
      this.#options.report.warn(
        `The source also sent the stream "${stream}", which is not selected or stored.`,
      );
    }
    return false;
  }

  #passesState(stream: string | undefined): boolean {
    if (this.#hasLostRecord) return false;
    if (stream && this.#withFiles.has(stream)) {
      this.#ofFiles.set(this.#statesSent, stream);
      this.#options.staging?.stateSent(stream);
    }
    this.#unacknowledged.set(this.#statesSent++, this.#sinceState);
    this.#sinceState = new Map();
    return true;
  }

  /** A later state would cover the record, and no sync would ask for it again. */
  #lose(what: string): void {
    if (this.#hasLostRecord) return;
    this.#hasLostRecord = true;
    const message = `The source printed ${what}. The other records are stored, but the state stays before that one until the source is fixed or its stream is left out.`;
    this.#options.hear({ type: "TRACE", trace: { error: { message } } });
  }
}

function nameAfter(start: Buffer, line: Buffer): string | undefined {
  const { length } = start;
  const isAtStart = line.length > length && start.compare(line, 0, length) === 0;
  return isAtStart ? line.toString("utf8", length, line.indexOf(QUOTE, length)) : undefined;
}

/** Whether a message that the destination would refuse has no record in it to lose. */
function isEmpty(message: Message | undefined): boolean {
  return message !== undefined && (message.record?.data ?? null) === null;
}

function statusLines(streams: readonly CatalogStream[], status: string): string {
  const lineOf = ({ name, namespace }: Descriptor): string => {
    const stream_status = { stream_descriptor: { name, namespace }, status };
    const trace = { type: "STREAM_STATUS", emitted_at: Date.now(), stream_status };
    return `${JSON.stringify({ type: "TRACE", trace })}\n`;
  };
  return streams.map(lineOf).join("");
}
