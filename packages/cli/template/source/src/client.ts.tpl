import { HttpClient, perSecond, type SourceContext } from "@gapless/core";
import * as z from "zod";
import type { Config } from "./config.ts";

export function connect(config: Config, context: SourceContext): HttpClient {
  return new HttpClient(
    {
      name: "{{title}}",
      origin: "https://api.example.com",
      auth: { token: config.api_token },
      requestQuota: perSecond(50),
    },
    context,
  );
}

export async function accountId(http: HttpClient): Promise<string> {
  return (await http.get("/v1/me", z.object({ id: z.string() }))).id;
}
