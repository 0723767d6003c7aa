import { runDestination } from "@gapless/core/destination";
import { checkTemporaryFolder } from "@gapless/formats";
import { openLake, plainName } from "@gapless/iceberg";
import { CHECK_PATIENCE_MS } from "@gapless/sink";
import { Config, IGNORED_FIELDS } from "./config.ts";
import { LakeWriter } from "./lake-writer.ts";

await runDestination({
  documentationUrl: "https://gapless.invalid/tree/main/connectors/destination-gcs-data-lake",
  config: Config,
  ignoredFields: IGNORED_FIELDS,
  deduplicates: true,
  async check(config, output) {
    checkTemporaryFolder();
    const { catalog } = openLake(config, output.secrets, { patienceMs: CHECK_PATIENCE_MS });
    await catalog.check(plainName(config.namespace), (message) => output.warn(message));
  },
  open(config, streams, output) {
    checkTemporaryFolder();
    return LakeWriter.open(openLake(config, output.secrets), config, streams, output);
  },
});
