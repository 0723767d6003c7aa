import type { JsonObject } from "../json.ts";
import type { Emitter } from "./emitter.ts";
import type { SourceSettings } from "./settings.ts";
import type { StreamShape } from "./streams.ts";

/** One stream's part in one `read`. */
export interface StreamRun<Service> {
  service: Service;
  settings: SourceSettings;
  emitter: Emitter;
  saved: JsonObject | undefined;
  /** Set in full refresh. `id` names the job; only an attempt that adds to the last one's files may resume. */
  refresh: { id: string; mayResume: boolean } | undefined;
  /** When the `read` began, by the local clock. */
  startedAt: number;
  account(): Promise<string | undefined>;
  /** A time by the service's clock that comes before every page of this `read`. */
  passStart(): Promise<number>;
  warn(message: string): void;
  /** Ends the stream's other requests, once one has failed. */
  abandon(): void;
}

/** A declared stream, ready to be run. */
export interface Stream<Service> extends StreamShape {
  kind: "list" | "timeline" | "feed";
  cursorField?: string;
  /** It compares change stamps with the times of its passes. */
  rereads?: boolean;
  read(run: StreamRun<Service>): Promise<void>;
}
