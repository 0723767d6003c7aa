import type { Writable } from "node:stream";
import { describeFailure } from "../errors.ts";
import { type JsonObject, mapStrings } from "../json.ts";
import { Secrets } from "./secrets.ts";
import type { Trouble } from "./trouble.ts";

export type LogLevel = "ERROR" | "WARN" | "INFO" | "DEBUG";
export type StreamStatus = "STARTED" | "RUNNING" | "COMPLETE" | "INCOMPLETE";

const FLUSH_AT_CHARACTERS = 64 * 1024;

/** The one writer of protocol lines. Every write is a whole number of lines. */
export class Output {
  readonly secrets: Secrets = new Secrets();
  /** Also hears each warning and error. */
  onTrouble: ((trouble: Trouble) => void) | undefined;
  /** Takes erased people out of a text. */
  withoutPeople: ((text: string) => string) | undefined;
  readonly #stream: Writable;
  #buffered = "";
  #flushScheduled = false;
  #lastWrite: Promise<void> = Promise.resolve();

  constructor(stream: Writable) {
    this.#stream = stream;
  }

  /** Writes a line exactly as given, with no masking. */
  line(text: string): void {
    this.#buffered += `${text}\n`;
    if (this.#buffered.length >= FLUSH_AT_CHARACTERS) {
      this.#write();
    } else if (!this.#flushScheduled) {
      this.#flushScheduled = true;
      setImmediate(() => {
        this.#flushScheduled = false;
        this.#write();
      });
    }
  }

  /** Writes a message that holds nothing from the config, such as a spec or a catalog. */
  message(message: JsonObject): void {
    this.line(JSON.stringify(message));
  }

  /** A text that may be printed or kept: without secrets, and without erased people. */
  mask(text: string): string {
    const withoutSecrets = this.secrets.mask(text);
    return this.withoutPeople?.(withoutSecrets) ?? withoutSecrets;
  }

  log(level: LogLevel, message: string): void {
    this.message({ type: "LOG", log: { level, message: this.mask(message) } });
    if (level === "WARN" || level === "ERROR")
      this.onTrouble?.({ level: level === "WARN" ? "warning" : "error", message });
  }

  warn(message: string): void {
    this.log("WARN", message);
  }

  error(error: unknown, stream?: string): void {
    const { failure_type, ...texts } = describeFailure(error);
    const masked = mapStrings(texts, (text) => this.mask(text));
    this.#trace("ERROR", {
      error: Object.assign({ failure_type }, masked, stream && { stream_descriptor: { name: stream } }),
    });
    this.onTrouble?.({ level: "error", message: texts.message });
  }

  status(stream: string, status: StreamStatus, reasons?: JsonObject[]): void {
    this.#trace("STREAM_STATUS", { stream_status: { stream_descriptor: { name: stream }, status, reasons } });
  }

  /** Hands a changed config, secrets included, to whoever runs the connector, to be saved. */
  control(config: JsonObject): void {
    this.message({
      type: "CONTROL",
      control: { type: "CONNECTOR_CONFIG", emitted_at: Date.now(), connectorConfig: { config } },
    });
    this.#write();
  }

  /** True while the reader is behind. Producers should then await `flush`. */
  get isBackedUp(): boolean {
    return this.#stream.writableNeedDrain;
  }

  /** Resolves once every line so far has left the process. */
  flush(): Promise<void> {
    this.#write();
    return this.#lastWrite;
  }

  #trace(type: string, body: JsonObject): void {
    this.message({ type: "TRACE", trace: { type, emitted_at: Date.now(), ...body } });
  }

  #write(): void {
    if (this.#buffered === "") return;
    const text = this.#buffered;
    this.#buffered = "";
    this.#lastWrite = new Promise((resolve) => this.#stream.write(text, () => resolve()));
  }
}
