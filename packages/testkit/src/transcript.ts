type Data = Record<string, unknown>;

export interface StateBody {
  type?: string;
  stream?: { stream_descriptor: { name: string }; stream_state?: Data | null };
  sourceStats?: { recordCount: number };
  destinationStats?: { recordCount: number };
}

export interface ErrorBody {
  message: string;
  failure_type?: string;
  stack_trace?: string;
}

export interface CatalogStream {
  name: string;
  json_schema: Data;
  supported_sync_modes: string[];
  source_defined_primary_key?: string[][];
  default_cursor_field?: string[];
}

export interface Message {
  type: string;
  record?: { stream: string; data: Data; emitted_at: number };
  state?: StateBody;
  log?: { level: string; message: string };
  spec?: Data & { connectionSpecification: Data };
  catalog?: { streams: CatalogStream[] };
  connectionStatus?: { status: string; message?: string };
  control?: { connectorConfig: { config: Data } };
  trace?: {
    type: string;
    error?: ErrorBody;
    stream_status?: { stream_descriptor: { name: string }; status: string; reasons?: Data[] };
  };
}

/** What a connector printed. It throws on any whole line of stdout that is not JSON. */
export class Transcript {
  readonly stdout: string;
  readonly stderr: string;
  /** Null where a signal ended the process. */
  readonly exitCode: number | null;
  readonly messages: Message[];

  constructor(stdout: string, stderr: string, exitCode: number | null) {
    this.stdout = stdout;
    this.stderr = stderr;
    this.exitCode = exitCode;
    const wholeLines = stdout.split("\n").slice(0, -1);
    this.messages = wholeLines.map((line): Message => JSON.parse(line));
  }

  records(stream?: string): Data[] {
    return this.messages.flatMap(({ record }) =>
      record && (stream ?? record.stream) === record.stream ? [record.data] : [],
    );
  }

  get states(): StateBody[] {
    return this.messages.flatMap(({ state }) => state ?? []);
  }

  /** The last state of each stream, in the form that `--state` takes. */
  get state(): StateBody[] {
    return latestStates(this.states);
  }

  get errors(): ErrorBody[] {
    return this.messages.flatMap(({ trace }) => trace?.error ?? []);
  }

  get warnings(): string[] {
    return this.messages.flatMap(({ log }) => (log?.level === "WARN" ? [log.message] : []));
  }

  get connectionStatus(): Message["connectionStatus"] {
    return this.messages.find((message) => message.connectionStatus)?.connectionStatus;
  }

  /** The configs sent in CONTROL messages. */
  get configs(): Data[] {
    return this.messages.flatMap(({ control }) => (control ? [control.connectorConfig.config] : []));
  }

  statuses(stream: string): string[] {
    return this.messages.flatMap(({ trace }) =>
      trace?.stream_status?.stream_descriptor.name === stream ? [trace.stream_status.status] : [],
    );
  }
}

export function latestStates(states: StateBody[]): StateBody[] {
  return [...new Map(states.map((state) => [state.stream?.stream_descriptor.name, state])).values()];
}
