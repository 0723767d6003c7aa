import { HttpClient, perSecond, type SourceContext } from "@gapless/core";

export function connect({ api_key }: { api_key: string }, context: SourceContext): HttpClient {
  return new HttpClient(
    {
      name: "Example",
      origin: "https://api.example.com",
      auth: { header: "X-Api-Key", key: api_key },
      requestQuota: perSecond(50),
    },
    context,
  );
}
