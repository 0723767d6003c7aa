import type { RequestOptions, RequestPolicy, ServiceRules, SourceContext } from "../src/index.ts";
import { pause } from "./virtual-time.ts";

/** The base of every model service: its requests go through core's policy, and take virtual time. */
export class Remote {
  /** The labels of the requests that reached the service. */
  requests: string[] = [];
  requestMs = 0;
  rules: ServiceRules = { name: "Model", classify: () => ({ action: "fail" }) };
  /** When the next sync starts, unless the test says otherwise. */
  nextSyncAt = Date.UTC(2026, 0, 1);
  context!: SourceContext;
  policy!: RequestPolicy;

  connect(context: SourceContext) {
    this.context = context;
    this.policy = context.requests(this.rules);
  }

  check() {
    return this.send({ label: "check" }, () => {});
  }

  send<T>(request: RequestOptions, answer: () => T): Promise<T> {
    return this.policy.send(request, async () => {
      this.requests.push(request.label);
      if (this.requestMs > 0) await pause(this.requestMs);
      return answer();
    });
  }
}
