// A source with one stream for each recipe in docs/recipes.md. Its service exists only as a stand-in.
import { defineSource, runProcess, secret, sourceSettings } from "@gapless/core";
import * as z from "zod";
import { connect } from "./client.ts";
import { articles } from "./streams/articles.ts";
import { charges } from "./streams/charges.ts";
import { comments } from "./streams/comments.ts";
import { contacts } from "./streams/contacts.ts";
import { members } from "./streams/members.ts";
import { orders } from "./streams/orders.ts";
import { products } from "./streams/products.ts";
import { teams } from "./streams/teams.ts";

await runProcess(
  defineSource({
    config: z.object({ api_key: secret("API key", "A key with read access."), ...sourceSettings }),
    documentationUrl: "https://gapless.invalid/tree/main/examples/recipes",
    connect,
    check: (http) => http.get("/v1/me", z.unknown()),
    streams: [orders, contacts, articles, charges, members, products, teams, comments],
  }),
);
