// The parts of Airbyte's messages that the command line reads.
import { Descriptor, ifPresent } from "@gapless/archive";
import { jsonIn, parseJsonText } from "@gapless/core";
import { Receipt } from "@gapless/sink/receipts";
import * as z from "zod";

const Json = z.record(z.string(), z.unknown());
const Text = ifPresent(z.string());

const Trace = z.object({
  error: ifPresent(
    z.object({
      message: Text,
      internal_message: Text,
      stack_trace: Text,
      stream_descriptor: ifPresent(Descriptor),
    }),
  ),
  stream_status: ifPresent(
    z.object({
      stream_descriptor: Descriptor,
      status: z.string(),
      reasons: ifPresent(
        z.array(z.object({ rate_limited: ifPresent(z.object({ quota_reset: z.number() })) })),
      ),
    }),
  ),
});

const Message = z.object({
  type: z.string(),
  log: ifPresent(
    z.object({
      level: z.string(),
      message: z.string(),
      receipt: ifPresent(Receipt),
      erased_items: ifPresent(z.array(z.string())),
    }),
  ),
  spec: ifPresent(z.object({ connectionSpecification: Json, documentationUrl: Text })),
  catalog: ifPresent(Json),
  connectionStatus: ifPresent(z.object({ status: z.string(), message: Text })),
  control: ifPresent(z.object({ connectorConfig: z.object({ config: Json }) })),
  record: ifPresent(z.object({ data: z.unknown().optional() })),
  trace: ifPresent(Trace),
});
export type Message = z.output<typeof Message>;

export function parseMessage(line: string): Message | undefined {
  const text = line.trim();
  if (!text.startsWith("{")) return undefined;
  const message = Message.safeParse(jsonIn(text)).data;
  // A changed config is saved, so its numbers must keep their digits.
  return message?.control ? Message.parse(parseJsonText(text, "The message")) : message;
}

/** Airbyte's Python sources often name the cause only in the internal message. */
export function errorIn(trace: Message["trace"]): string | undefined {
  if (!trace?.error) return undefined;
  const { message = "", internal_message: internal = "" } = trace.error;
  if (message.includes(internal)) return message || "The source reported an error, and gave no reason.";
  return internal.includes(message) ? internal : `${message} (${internal})`;
}
