import { randomUUID } from "node:crypto";
import { ConfigError } from "@gapless/core";
import { contentOf, type ObjectStore } from "./store.ts";

/** Proves that objects can be written, listed, read and deleted under the store's root, where keys start so. */
export async function checkAccess(store: ObjectStore, prefix = ""): Promise<void> {
  const key = `${prefix}_gapless_check_${randomUUID()}`;
  const bytes = Buffer.from("Written by a connection check. It is safe to delete.\n");
  // Deleting comes first: without that permission, the probe would stay behind.
  await store.delete(key);
  try {
    await store.upload(key, contentOf(bytes), { contentType: "text/plain", tags: {} });
    const listed = await Array.fromAsync(store.list(key));
    if (listed.length !== 1 || !(await store.read(key))?.bytes.equals(bytes)) {
      throw new ConfigError(
        `A test object was written to ${store.address(key)} but did not come back. Look for a rule or a program that removes new objects there.`,
      );
    }
    await store.checkLargeUploads?.(key);
  } finally {
    await store.delete(key);
  }
}
