import { homedir } from "node:os";
import { resolve } from "node:path";
import * as z from "zod";
import { FolderStore } from "./folder.ts";
import { Credential } from "./gcs/credential.ts";
import { confined, type ObjectStore } from "./store.ts";

const BUCKET_NAME = /^[a-z0-9][a-z0-9._-]{1,220}[a-z0-9]$/;

const bucketName = z.string().transform((typed, context) => {
  const name = typed.replace(/^gs:\/\//i, "").replace(/\/+$/, "");
  if (BUCKET_NAME.test(name)) return name;
  const message = name.includes("/")
    ? "must be the bucket's name alone; put the rest in gcs_bucket_path"
    : "must be a bucket's name: 3 or more lower-case letters, digits, dots, dashes and underscores";
  context.addIssue({ code: "custom", message });
  return z.NEVER;
});

/** The config fields that name a place in a bucket. */
export const gcsFields = {
  gcs_bucket_name: bucketName.meta({
    title: "Bucket name",
    description: "An existing bucket. It may start with gs://.",
    examples: ["my-archive"],
  }),
  gcs_bucket_path: z.string().meta({
    title: "Bucket path",
    description: "The folder in the bucket under which each stream gets its own. Empty for the bucket's top.",
    examples: ["slack"],
  }),
  gcs_bucket_region: z.string().default("us").meta({
    title: "Bucket region",
    description: "Has no effect: Cloud Storage finds the bucket by its name.",
  }),
  credential: Credential.meta({ title: "Authentication", description: "How to sign in to Cloud Storage." }),
};

/** The config field that names a folder. */
export const localFields = {
  destination_path: z
    .string()
    .min(1)
    .meta({
      title: "Destination path",
      description: "The folder under which each stream gets its own. It is created if it is missing.",
      examples: ["/local/archive"],
    }),
};

/** Either destination's config is one. */
export type Location =
  | { destination_path: string }
  | {
      gcs_bucket_name: string;
      gcs_bucket_path: string;
      credential: Credential;
      /** The origin of an emulator, which gets no token. */
      endpoint?: string | undefined;
    };

/** Parts a bucket path into its fixed folders, which are the store's root, and the rest from the first variable on. */
export function splitBucketPath(path: string): { root: string; variablePart: string } {
  const folders = path
    .split("/")
    .filter((folder) => folder !== "" && folder !== ".")
    .map((folder) => `${folder}/`);
  const firstVariable = folders.findIndex((folder) => folder.includes("${"));
  const variablePart = firstVariable < 0 ? "" : folders.splice(firstVariable).join("");
  return { root: confined(folders.join("")), variablePart };
}

export function absolutePath(typed: string): string {
  return resolve(typed.replace(/^~(?=\/|$)/, homedir));
}

/** Makes no request yet. `patienceMs` shortens the time for which a failing request is retried. */
export async function openStore(location: Location, patienceMs?: number): Promise<ObjectStore> {
  if ("destination_path" in location) {
    return new FolderStore(absolutePath(location.destination_path));
  }
  const { credential } = location;
  const { Bucket } = await import("./gcs/bucket.ts");
  const { root } = splitBucketPath(location.gcs_bucket_path);
  const bucket = new Bucket(bucketName.parse(location.gcs_bucket_name), root, patienceMs, location.endpoint);
  if (credential.credential_type === "HMAC_KEY") {
    return new (await import("./gcs/xml-store.ts")).XmlStore(bucket, credential);
  }
  const { signIn } = await import("./gcs/sign-in.ts");
  return new (await import("./gcs/json-store.ts")).JsonStore(bucket, await signIn(credential, bucket));
}
