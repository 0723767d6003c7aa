import { ConfigError, type JsonObject } from "@gapless/core";
import type { Destination } from "@gapless/core/destination";
import { checkTemporaryFolder, type Format, FormatConfig, loadFormat, upgradeFormat } from "@gapless/formats";
import { checkAccess, type Location, openStore } from "@gapless/storage";
import type * as z from "zod";
import type { SinkConfig } from "./config.ts";
import { layOut, patternOf } from "./layout.ts";
import { keptOlderData, replacesOldData } from "./overwrite.ts";
import type { KeyPattern } from "./patterns.ts";
import { giveReceipt, timeShiftMs } from "./receipts.ts";
import { Sink, type Target } from "./sink.ts";
import { StreamObjects } from "./stream-objects.ts";
import { shapeOf } from "./stream-shape.ts";

/** Someone is waiting for a check's answer. */
export const CHECK_PATIENCE_MS = 15_000;

/** A destination that writes files to the store which its config names. */
export function fileDestination<Config extends Location & SinkConfig>(definition: {
  documentationUrl: string;
  config: z.ZodType<Config>;
}): Destination<Config> {
  return {
    ...definition,
    upgradeConfig,
    async check(config) {
      checkedPattern(config);
      await formatOf(config);
      checkTemporaryFolder();
      await checkAccess(await openStore(config, CHECK_PATIENCE_MS));
    },
    async open(config, streams, output) {
      const pattern = checkedPattern(config);
      const format = await formatOf(config);
      checkTemporaryFolder();
      const layouts = layOut(streams, pattern, format.extension, new Date(Date.now() + timeShiftMs()));
      const store = await openStore(config);
      const warn = (message: string): void => output.warn(message);
      const targets = Array.from(layouts, ([stream, layout]): Target => {
        const objects = new StreamObjects(store, stream, layout);
        let startEncoder: Target["startEncoder"] | undefined;
        return {
          stream,
          files: { store, folder: layout.filesFolder },
          startEncoder(scratch) {
            startEncoder ??= format.forStream(shapeOf(stream, config, warn), warn);
            return startEncoder(scratch);
          },
          nextPart(resumable) {
            const upload = objects.nextPart(format.contentType, resumable);
            return async (content) => {
              const address = store.address(await upload(content));
              await giveReceipt(output, stream, { kind: "part", address }, content);
            };
          },
          async finish(hasSucceeded) {
            if (!replacesOldData(stream)) return;
            const { name } = stream.stream;
            if (!hasSucceeded) return warn(keptOlderData(name, "files"));
            const count = await objects.deleteReplaced();
            if (count > 0) output.log("INFO", `Replaced ${count} older files of the stream "${name}".`);
          },
        };
      });
      return new Sink({ config, blockBytes: format.blockBytes, targets, output });
    },
  };
}

function upgradeConfig({ part_size: _unused, ...saved }: JsonObject): JsonObject {
  return saved.format === undefined ? saved : { ...saved, format: upgradeFormat(saved.format) };
}

function formatOf({ format, max_file_size_mb }: SinkConfig): Promise<Format> {
  return loadFormat(format ?? FormatConfig.parse({ format_type: "JSONL" }), max_file_size_mb);
}

function checkedPattern(config: Location & SinkConfig): KeyPattern {
  if ("destination_path" in config && /^[a-z][a-z0-9]+:\/\//i.test(config.destination_path)) {
    throw new ConfigError(
      '"destination_path" is an address, not a folder. For a bucket, use destination-gcs.',
    );
  }
  return patternOf(config);
}
