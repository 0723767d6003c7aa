import { secret } from "@gapless/core";
import * as z from "zod";

const HmacKey = z.object({
  credential_type: z.literal("HMAC_KEY"),
  hmac_key_access_id: secret("HMAC access ID", "From Cloud Storage > Settings > Interoperability."),
  hmac_key_secret: secret("HMAC secret", "The secret that was shown when the key was created."),
});
export type HmacKey = z.output<typeof HmacKey>;

export const Credential = z.discriminatedUnion("credential_type", [
  z
    .object({
      credential_type: z.literal("SERVICE_ACCOUNT"),
      service_account_json: secret("Service account key", "The whole content of the JSON key file."),
    })
    .meta({ title: "Service account key" }),
  HmacKey.meta({ title: "HMAC key" }),
  z.object({ credential_type: z.literal("APPLICATION_DEFAULT") }).meta({
    title: "Application default credentials",
    description: "The machine's own identity, GOOGLE_APPLICATION_CREDENTIALS, or gcloud's login.",
  }),
  z
    .object({
      credential_type: z.literal("WORKLOAD_IDENTITY_FEDERATION"),
      credentials_json: secret("Credential configuration", "The whole content of the external_account file."),
    })
    .meta({ title: "Workload identity federation" }),
]);
export type Credential = z.output<typeof Credential>;
