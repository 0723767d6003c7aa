// Notion answers 403 both when the integration lacks a capability and when it withholds one object.
import { once } from "@gapless/core";
import { List, type NotionApi } from "./api.ts";
import { answerBehind, type Subject } from "./errors.ts";
import { isWhole, type Whole } from "./objects.ts";

const SAMPLE_SIZE = 5;

/** Tells the two apart by trying a few other objects, once in a run. */
export class Capabilities {
  readonly #api: NotionApi;

  constructor(api: NotionApi) {
    this.#api = api;
  }

  async allow({ capability }: Subject): Promise<boolean> {
    return capability === "Read comments" ? this.#readsComments() : (await this.#sample()).length > 0;
  }

  /** Only objects whose content came with them. */
  readonly #sample: () => Promise<Whole[]> = once(async () => {
    const body = { page_size: SAMPLE_SIZE, filter: { property: "object", value: "page" } };
    return (await this.#api.call({ path: "search", body, subject: { name: "pages" } }, List)).results.filter(
      isWhole,
    );
  });

  readonly #readsComments: () => Promise<boolean> = once(async () => {
    for (const { id } of await this.#sample()) {
      const subject = { name: `the comments of page ${id}` };
      try {
        await this.#api.call({ path: "comments", query: { block_id: id, page_size: "1" }, subject }, List);
        return true;
      } catch (error) {
        if (!answerBehind(error)) throw error;
      }
    }
    return false;
  });
}
