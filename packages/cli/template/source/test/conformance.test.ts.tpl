import { join } from "node:path";
import { conformance } from "@gapless/testkit/conformance";
import { startService } from "./stand-in/index.ts";

const HOUR_MS = 3_600_000;

conformance({
  connector: join(import.meta.dirname, ".."),
  start: startService,
  refusedConfig: () => ({ api_token: "a-wrong-token" }),
  batched: "tickets",
  trials: {
    partition: "there is only one",
    item: "none costs a request",
    parent: "no list has parents",
    changes(service, count) {
      const old = Array.from({ length: count }, () => service.add("Old", Date.now() - 100 * HOUR_MS));
      return (mark) => {
        for (const ticket of old) service.edit(ticket, mark);
      };
    },
  },
  meanwhile(service, random) {
    service.add("New");
    service.add("Late", Date.now() - random.below(2 * HOUR_MS));
    service.edit(random.pick(service.tickets), `Edit ${service.tickets.length}`);
  },
});
