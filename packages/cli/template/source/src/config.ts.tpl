import { secret, sourceSettings } from "@gapless/core";
import * as z from "zod";

export const Config = z
  .object({
    api_token: secret("API token", "A token with read access."),
    ...sourceSettings,
  })
  .meta({ title: "{{title}}" });

export type Config = z.output<typeof Config>;
