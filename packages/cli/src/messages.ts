// The parts of Airbyte's messages that the command line reads.
import * as z from "zod";

const Json = z.record(z.string(), z.unknown());
const Descriptor = z.object({ name: z.string() });

export const CatalogStream = z.looseObject({
  name: z.string(),
  json_schema: Json,
  supported_sync_modes: z.array(z.string()),
  source_defined_primary_key: z.array(z.array(z.string())).default([]),
});
export type CatalogStream = z.output<typeof CatalogStream>;

const Message = z.object({
  type: z.string(),
  log: z.object({ level: z.string(), message: z.string() }).optional(),
  spec: z.object({ connectionSpecification: Json }).optional(),
  catalog: z.object({ streams: z.array(CatalogStream) }).optional(),
  connectionStatus: z
    .object({ status: z.string(), message: z.string().default("The check failed.") })
    .optional(),
  control: z.object({ connectorConfig: z.object({ config: Json }) }).optional(),
  record: z.object({ stream: z.string() }).optional(),
  state: z
    .object({
      stream: z.object({ stream_descriptor: Descriptor, stream_state: Json }),
      destinationStats: z.object({ recordCount: z.number() }).optional(),
    })
    .optional(),
  trace: z
    .object({
      error: z.object({ message: z.string(), stack_trace: z.string().optional() }).optional(),
      stream_status: z
        .object({
          stream_descriptor: Descriptor,
          status: z.string(),
          reasons: z
            .array(z.object({ rate_limited: z.object({ quota_reset: z.number() }).optional() }))
            .optional(),
        })
        .optional(),
    })
    .optional(),
});
export type Message = z.output<typeof Message>;

export function parseMessage(line: string): Message | undefined {
  try {
    return Message.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

export function isIncremental(stream: CatalogStream): boolean {
  return stream.supported_sync_modes.includes("incremental");
}
