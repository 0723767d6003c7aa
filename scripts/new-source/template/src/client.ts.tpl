import { HttpClient, once, perSecond, type SourceContext } from "@gapless/core";
import * as z from "zod";
import type { Config } from "./config.ts";

// An answer's shape names only what the code relies on. Every other field passes through.
const Account = z.object({ id: z.string() });
const Projects = z.object({ projects: z.array(z.object({ id: z.string(), name: z.string() })) });

export class Client {
  readonly http: HttpClient;

  constructor(config: Config, context: SourceContext) {
    this.http = new HttpClient(
      {
        name: "{{title}}",
        origin: "https://api.example.com",
        auth: { token: config.api_token },
        requestQuota: perSecond(50),
      },
      context,
    );
  }

  async accountId(): Promise<string> {
    return (await this.http.get("/v1/me", Account)).id;
  }

  /** Streams that ask at the same time, or later, share one request. */
  readonly projects: () => Promise<z.input<typeof Projects>["projects"]> = once(
    async () => (await this.http.get("/v1/projects", Projects)).projects,
  );
}
