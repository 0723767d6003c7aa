// The config fields that say where tables are, and how to reach them.
import { secret } from "@gapless/core";
import { Credential, gcsFields } from "@gapless/storage";
import * as z from "zod";

const text = (title: string, description: string): z.ZodString =>
  z.string().min(1).meta({ title, description });
/** It goes into a header or a path. */
const word = (title: string, description: string): z.ZodString =>
  text(title, description).refine(
    (value) => /^[\w.:-]+$/.test(value),
    "must hold only letters, digits, dots, colons, dashes and underscores",
  );
const webAddress = (title: string, description: string): z.ZodString =>
  text(title, description).refine(
    (value) => /^https?:\/\/[^@?#]+$/.test(value) && URL.canParse(value),
    "must be an http:// or https:// address, without a password or a query",
  );

const server_uri = webAddress("Server address", "Without /v1. For Polaris it ends in /api/catalog.");
const client_id = secret("Client ID", "Of the principal that signs in.");
const client_secret = secret("Client secret", "Of the principal that signs in.");

const CatalogType = z.discriminatedUnion("catalog_type", [
  z.object({ catalog_type: z.literal("FILESYSTEM") }).meta({
    title: "Filesystem",
    description: "No server: each table's metadata lies beside its files.",
  }),
  z
    .object({
      catalog_type: z.literal("BIGLAKE"),
      catalog_name: word("Catalog name", "An existing BigLake catalog."),
    })
    .meta({ title: "BigLake" }),
  z
    .object({
      catalog_type: z.literal("POLARIS"),
      server_uri,
      catalog_name: text("Catalog name", "An existing Polaris catalog."),
      client_id,
      client_secret,
      scope: text("Scope", "PRINCIPAL_ROLE:ALL unless given.").optional(),
      realm: word("Realm", "For a server that has several, or demands the Polaris-Realm header.").optional(),
    })
    .meta({ title: "Polaris" }),
  z
    .object({
      catalog_type: z.literal("REST"),
      server_uri,
      catalog_name: text("Catalog name", "Sent as the warehouse, for a server that has several.").optional(),
      token: secret("Token", "A bearer token, in place of a client ID and secret.")
        .refine((value) => /^[!-~]+$/.test(value), "must be the token alone, without spaces")
        .optional(),
      client_id: client_id.optional(),
      client_secret: client_secret.optional(),
      scope: text("Scope", "Asked for at sign-in. It is catalog unless given.").optional(),
    })
    .meta({ title: "Another REST catalog" }),
]);

export const LakeConfig = z.object({
  warehouse_location: text(
    "Warehouse location",
    "A gs:// address or a folder, under which the filesystem catalog keeps its tables. The other catalogs choose each table's place themselves.",
  ).meta({ examples: ["gs://my-lake/warehouse"] }),
  namespace: text("Default namespace", "For the streams that have no namespace of their own."),
  catalog_type: CatalogType.meta({ title: "Catalog", description: "What keeps track of the tables." }),
  service_account_json: secret(
    "Service account key",
    "The whole content of the JSON key file, for Cloud Storage and BigLake. Without it or a credential, the machine's own identity is used.",
  ).optional(),
  credential: Credential.optional().meta({
    title: "Authentication",
    description: "Another way to sign in to Google, in place of the service account key.",
  }),
  gcs_bucket_name: gcsFields.gcs_bucket_name.optional().meta({
    title: "Bucket name",
    description: "The BigLake catalog's bucket. It is the warehouse's unless given.",
  }),
  gcp_project_id: word(
    "Project ID",
    "The project of the BigLake catalog. It is the key's unless given.",
  ).optional(),
  gcs_endpoint: webAddress(
    "Cloud Storage endpoint",
    "The address of an emulator. No Google token is sent there.",
  ).optional(),
});
export type LakeConfig = z.output<typeof LakeConfig>;
