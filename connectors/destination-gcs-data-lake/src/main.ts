import { runDestination } from "@gapless/core/destination";
import { checkTemporaryFolder } from "@gapless/formats";
import { CHECK_PATIENCE_MS } from "@gapless/sink";
import { Config, IGNORED_FIELDS } from "./config.ts";
import { openLake } from "./lake.ts";
import { LakeWriter } from "./lake-writer.ts";
import { plainName } from "./tables/names.ts";

await runDestination({
  documentationUrl: "https://gapless.invalid/tree/main/connectors/destination-gcs-data-lake",
  config: Config,
  ignoredFields: IGNORED_FIELDS,
  deduplicates: true,
  async check(config, output) {
    checkTemporaryFolder();
    const { catalog } = openLake(config, output.secrets, CHECK_PATIENCE_MS);
    await catalog.check(plainName(config.namespace), (message) => output.warn(message));
  },
  open(config, streams, output) {
    checkTemporaryFolder();
    return LakeWriter.open(openLake(config, output.secrets), config, streams, output);
  },
});
