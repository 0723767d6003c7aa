export { checkAccess } from "./check.ts";
export { crc32cOf } from "./gcs/checksums.ts";
export { Credential } from "./gcs/credential.ts";
export {
  absolutePath,
  gcsFields,
  type Location,
  localFields,
  openStore,
  splitBucketPath,
} from "./location.ts";
export {
  type Content,
  contentOf,
  hasAny,
  type ListedObject,
  type ObjectStore,
  piecesOf,
  storedContent,
  type Tags,
  type UploadOptions,
} from "./store.ts";
