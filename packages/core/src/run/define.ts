import { readFile } from "node:fs/promises";
import * as z from "zod";
import { type ConfigDefinition, readConfig } from "../config/read.ts";
import type { SourceSettings } from "../config/settings.ts";
import { ERASED_VARIABLE, Handover } from "../erasing/handover.ts";
import { FILE_STREAM } from "../files/file.ts";
import type { JsonObject } from "../json.ts";
import { readCatalog } from "../protocol/catalog.ts";
import { type Command, checkCommand } from "../protocol/command.ts";
import type { Output } from "../protocol/output.ts";
import { Stopped } from "../requests/task.ts";
import { deletionFields, toRecordSchema } from "../schema/record.ts";
import { toConnectionSpecification } from "../schema/spec.ts";
import { readStateFile } from "../state/file.ts";
import type { Stream } from "../streams/reader.ts";
import { archiveAccount, checkAccount } from "./account.ts";
import { SourceContext } from "./context.ts";
import { readStreams } from "./read.ts";

export interface Source<Config extends SourceSettings, Service> extends ConfigDefinition<Config> {
  documentationUrl: string;
  /** Makes the client that streams are given. Import the SDK in here, so that `spec` does not wait for it. */
  connect(config: NoInfer<Config>, context: SourceContext): Service | Promise<Service>;
  /** Throws a `ConfigError` that names the fix if a sync could not work. */
  check(service: Service): Promise<unknown>;
  /**
   * Makes one cheap request that works whenever the service does, to tell a bad item from an outage
   * when nothing else is being read. By default, `check` is called.
   */
  probe?(service: Service): Promise<unknown>;
  /** Names the account, so that another account's state is refused. */
  account?(service: Service): Promise<string>;
  /** Where an account's name can change: a sentence on how to keep its state. */
  ifAccountRenamed?(before: string, now: string): string;
  /** Changes a stream's key where the config calls for it, such as when several accounts are read. */
  primaryKey?(declared: readonly string[], config: Config, stream: string): readonly string[];
  close?(service: Service): Promise<void>;
  streams: readonly Stream<Service>[];
  /** What a pipe reads unless told otherwise, as in metadata.yaml. By default, every stream that sends no files. */
  suggestedStreams?: readonly string[];
}

// Someone is waiting for the answer to a check.
const CHECK_PATIENCE_MS = 20_000;

/** A source's four commands, for `runProcess`. */
export function defineSource<Config extends SourceSettings, Service>(
  source: Source<Config, Service>,
): Record<"spec" | "check" | "discover" | "read", Command> {
  async function connected<T>(
    {
      output,
      path,
      selected,
      patienceMs,
    }: { output: Output; path: string; selected: string[]; patienceMs?: number },
    work: (service: Service, config: Config, context: SourceContext) => Promise<T>,
  ): Promise<T> {
    const { config, saved } = await readConfig(source, path, output);
    if (config.start_date !== undefined && config.start_date > Date.now()) {
      output.warn(
        `start_date is ${new Date(config.start_date).toISOString()}, which is in the future, so nothing from before then is read. Correct it, or this machine's clock.`,
      );
    }
    const policy = { maxRequestsPerSecond: config.max_requests_per_second, patienceMs };
    const context = new SourceContext(output, saved, policy, selected);
    const erased = process.env[ERASED_VARIABLE];
    if (erased) context.erase(Handover.parse(JSON.parse(await readFile(erased, "utf8"))));
    const service = await source.connect(config, context);
    try {
      return await work(service, config, context);
    } finally {
      await source.close?.(service);
    }
  }

  return {
    async spec(output) {
      const connectionSpecification = toConnectionSpecification(source.config);
      output.message({
        type: "SPEC",
        spec: { documentationUrl: source.documentationUrl, connectionSpecification },
      });
      return true;
    },

    check: checkCommand(async (output, files) => {
      await connected(
        { output, path: files.config, selected: [], patienceMs: CHECK_PATIENCE_MS },
        async (service) => {
          await source.check(service);
          const account = async (): Promise<string | undefined> => source.account?.(service);
          if (archiveAccount()) await checkAccount({ account, ifAccountRenamed: source.ifAccountRenamed });
        },
      );
    }),

    async discover(output, files) {
      const { config } = await readConfig(source, files.config, output);
      const streams = source.streams.map((stream) =>
        describeStream({
          ...stream,
          primaryKey: source.primaryKey?.(stream.primaryKey, config, stream.name) ?? stream.primaryKey,
          infersDeletions: Boolean(config.track_changes && stream.infersDeletions),
          // Airbyte's form would disable such a stream beside a destination that is a custom image.
          sendsFiles: stream.sendsFiles && !config.use_file_transfer,
        }),
      );
      // The list comes first, where someone who wants other streams finds it.
      const suggested_streams = suggestedStreams(source, config);
      output.message({ type: "CATALOG", catalog: { suggested_streams, streams } });
      return true;
    },

    async read(output, files) {
      const catalog = await readCatalog(files.catalog);
      const states = await readStateFile(
        files.state,
        source.streams.map((stream) => stream.name),
        (message) => output.warn(message),
      );
      const selected = catalog.map((configured) => configured.stream.name);
      return connected({ output, path: files.config, selected }, async (service, settings, context) => {
        const stop = new AbortController();
        const onSignal = (): void => stop.abort(new Stopped());
        const account = async (): Promise<string | undefined> => source.account?.(service);
        context.probeWith(() => (source.probe ?? source.check)(service));
        process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
        try {
          const { streams, ifAccountRenamed } = source;
          const shared = { output, context, service, settings, streams, catalog, states, account };
          return await readStreams({ ...shared, ifAccountRenamed, stop: stop.signal });
        } finally {
          // Once a stop is under way, a second signal must not cut the last checkpoint short.
          if (!stop.signal.aborted) process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
        }
      });
    },
  };
}

function suggestedStreams<Config extends SourceSettings, Service>(
  { streams, suggestedStreams: named }: Source<Config, Service>,
  config: Config,
): string[] {
  const usual = named ?? streams.filter(({ sendsFiles }) => !sendsFiles).map(({ name }) => name);
  const hasFiles = config.use_file_transfer && streams.some(({ name }) => name === FILE_STREAM);
  return hasFiles ? [...usual, FILE_STREAM] : [...usual];
}

function describeStream<Service>(stream: Stream<Service>): JsonObject {
  const isIncremental = stream.kind !== "list";
  const { record, infersDeletions } = stream;
  const schema = toRecordSchema(
    infersDeletions && record instanceof z.ZodObject ? record.extend(deletionFields) : record,
  );
  return {
    name: stream.name,
    json_schema: { ...schema, description: stream.description },
    supported_sync_modes: isIncremental ? ["full_refresh", "incremental"] : ["full_refresh"],
    source_defined_primary_key: stream.primaryKey.map((name) => [name]),
    is_resumable: isIncremental,
    ...(stream.sendsFiles && { is_file_based: true }),
    ...(isIncremental && { source_defined_cursor: true, default_cursor_field: [stream.cursorField] }),
  };
}
