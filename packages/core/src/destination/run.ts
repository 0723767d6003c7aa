import { createReadStream, fstatSync } from "node:fs";
import type { Readable } from "node:stream";
import { addAbortSignal } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { type ConfigDefinition, readConfig } from "../config/read.ts";
import { TransientError } from "../errors.ts";
import { type ConfiguredStream, readCatalog } from "../protocol/catalog.ts";
import { checkCommand, runProcess } from "../protocol/command.ts";
import type { Output } from "../protocol/output.ts";
import { toConnectionSpecification } from "../schema/spec.ts";
import { Intake, type Writer } from "./intake.ts";
import { StderrReport } from "./stderr-report.ts";

export interface Destination<Config> extends ConfigDefinition<Config> {
  documentationUrl: string;
  /** Whether it offers the mode `append_dedup`. */
  deduplicates?: boolean;
  /** Throws what keeps `write` from working. */
  check(config: Config, output: Output): Promise<void>;
  open(config: Config, streams: readonly ConfiguredStream[], output: Output): Promise<Writer>;
}

/** Ctrl-C reaches both sides of a pipe, and the source's last checkpoint is still on its way. */
const GRACE_AFTER_SIGNAL_MS = 3000;
/** A store that is down would otherwise be retried for minutes after Ctrl-C. */
const LONGEST_AFTER_SIGNAL_MS = 30_000;

/** Runs a destination as this process. */
export function runDestination<Config>(destination: Destination<Config>): Promise<never> {
  const modes = ["overwrite", "append", ...(destination.deduplicates ? ["append_dedup"] : [])];
  return runProcess({
    async spec(output) {
      const spec = {
        documentationUrl: destination.documentationUrl,
        connectionSpecification: toConnectionSpecification(destination.config),
        supportsIncremental: true,
        supported_destination_sync_modes: modes,
      };
      output.message({ type: "SPEC", spec });
      return true;
    },
    check: checkCommand(async (output, files) => {
      await destination.check((await readConfig(destination, files.config, output)).config, output);
    }),
    async write(output, files) {
      const report = new StderrReport(output.secrets);
      output.onTrouble = (trouble) => report.show("destination", trouble);
      const { config } = await readConfig(destination, files.config, output);
      const streams = await readCatalog(files.catalog);
      warnOfModes(streams, modes, output);
      const writer = await destination.open(config, streams, output);
      const intake = new Intake(streams, writer, output, (trouble) => report.show("source", trouble));
      await write(writer, intake, output);
      return true;
    },
  });
}

function warnOfModes(streams: readonly ConfiguredStream[], modes: readonly string[], output: Output): void {
  for (const { stream, destination_sync_mode: mode } of streams) {
    if (!mode || modes.includes(mode)) continue;
    output.warn(
      `The stream "${stream.name}" asks for ${mode}, which this destination does not offer. Its records are appended; keep the newest of each key when you read them.`,
    );
  }
}

async function write(writer: Writer, intake: Intake, output: Output): Promise<void> {
  const stop = new AbortController();
  const interrupted = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      interrupted.abort(
        new TransientError(`Stopped by ${signal}. Run again from the last acknowledged state.`),
      );
      setTimeout(() => stop.abort(), GRACE_AFTER_SIGNAL_MS);
      setTimeout(() => {
        output.error(interrupted.signal.reason);
        void output.flush().then(() => process.exit(1));
      }, LONGEST_AFTER_SIGNAL_MS);
    });
  }
  let succeeded: ReadonlySet<ConfiguredStream> = new Set();
  let badInput: unknown;
  try {
    succeeded = await intake.consume(
      addAbortSignal(AbortSignal.any([stop.signal, writer.failure]), standardInput()),
    );
  } catch (error) {
    writer.failure.throwIfAborted();
    badInput = error;
  }
  // What came before a fault is sound, and storing it saves the source from fetching it again.
  await writer.close();
  // The input may have ended only because the same signal stopped the source, which proves nothing.
  await pendingSignals();
  const fault: unknown = interrupted.signal.reason ?? badInput;
  await writer.deleteReplaced(fault ? new Set() : succeeded);
  if (fault) throw fault;
  await writer.tidy?.(interrupted.signal);
}

/** Node can report the end of the input before a signal that came first. Two turns span a whole poll for events. */
async function pendingSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** Node reads a redirected file through its thread pool, where each small read waits behind the encoders. */
function standardInput(): Readable {
  return fstatSync(0).isFile() ? createReadStream("", { fd: 0, highWaterMark: 2 ** 18 }) : process.stdin;
}
