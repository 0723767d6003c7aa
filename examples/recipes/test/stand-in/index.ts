// A service with one listing of each common shape.
import { type StandInAnswer, type StandInRequest, serve } from "@gapless/testkit";
import { orderOf, type Row, Table } from "./table.ts";

const KEY = "dummy-api-key";
const LARGEST_PAGE = 100;
const LONGEST_WINDOW_MS = 31 * 86_400_000;
const TEAMS_IN_A_PAGE = 30;

function newAccount() {
  return {
    orders: new Table("o", 450),
    contacts: new Table("c", 450),
    articles: new Table("a", 450),
    charges: new Table("h", 450, 10),
    members: new Table("m", 450),
    products: new Table("p", 450),
    teams: new Table("e", 200),
    tickets: new Table("t", 24),
    /** The texts of each ticket's comments, where they are not the usual two. */
    comments: new Map<string, string[]>(),
    /** Export cursors from before this one has risen are refused. */
    generation: 0,
  };
}

type Account = ReturnType<typeof newAccount>;
type Listing = (account: Account, query: URLSearchParams, request: StandInRequest) => StandInAnswer;

const refusal = (status: number, error: string) => ({ status, json: { error } });
const named = ({ id, text }: Row) => ({ id, text });
const stamped = ({ id, text, updated_at }: Row) => ({ id, text, updated_at });
const limitOf = (query: URLSearchParams, name = "limit") =>
  Math.min(LARGEST_PAGE, Number(query.get(name) ?? 20));
const isSince = (time: string | null) => (row: Row) =>
  !time || Date.parse(row.updated_at) >= Date.parse(time);
export const commentsOf = ({ comments }: Account, id: string) =>
  comments.get(id) ?? ["A question", "An answer"];

function firstPage(rows: Row[], limit: number) {
  const page = rows.slice(0, limit);
  return { page, next_cursor: rows.length > limit ? orderOf(page.at(-1) as Row) : null };
}

const LISTINGS: Record<string, Listing> = {
  me: () => ({ json: { id: "account-1" } }),

  "orders/export"({ orders, generation }, query) {
    const [given, after] = query.get("cursor")?.split(":").map(Number) ?? [generation, 0];
    if (given !== generation) return refusal(410, "cursor_expired");
    const rest = orders.rows
      .filter((row) => row.write > after && isSince(query.get("start_time"))(row))
      .sort((a, b) => a.write - b.write);
    const page = rest.slice(0, limitOf(query));
    const has_more = rest.length > page.length;
    const cursor = `${generation}:${has_more ? page.at(-1)?.write : orders.writes}`;
    return { json: { orders: page.map(stamped), cursor, has_more } };
  },

  "contacts/search"({ contacts }, _query, { method, headers, body }) {
    if (method !== "POST" || headers["content-type"] !== "application/json") return refusal(405, "post_json");
    const { filter, sort, limit } = JSON.parse(String(body));
    if (limit > LARGEST_PAGE) return refusal(400, "limit_too_large");
    const rows = sort === "updated_at" ? contacts.byChange : contacts.rows;
    return { json: { contacts: rows.filter(isSince(filter.updated_at.gte)).slice(0, limit).map(stamped) } };
  },

  articles({ articles }, query) {
    const older = articles.byChange.reverse().filter((row) => orderOf(row) < (query.get("cursor") ?? "~"));
    const { page, next_cursor } = firstPage(older, limitOf(query));
    return { json: { articles: page.map(stamped), next_cursor } };
  },

  charges({ charges }, query) {
    const [from, to] = ["from", "to"].map((name) => Date.parse(query.get(name) ?? ""));
    if (!(to - from <= LONGEST_WINDOW_MS)) return refusal(400, "window_too_long");
    const within = charges.rows.filter(
      ({ created_at }) => from <= Date.parse(created_at) && Date.parse(created_at) <= to,
    );
    const rest = within.slice(Number(query.get("offset")));
    const page = rest.slice(0, limitOf(query)).map(({ write, ...row }) => row);
    return { json: { charges: page, has_more: rest.length > page.length } };
  },

  members({ members: { rows } }, query) {
    const page = rows.slice(Number(query.get("offset"))).slice(0, limitOf(query));
    return { json: { members: page.map(named), total: rows.length } };
  },

  products({ products: { rows } }, query) {
    const [page, size] = [Number(query.get("page") ?? 1), limitOf(query, "per_page")];
    if (page < 1) return refusal(400, "no_such_page");
    const products = rows.toReversed().slice((page - 1) * size, page * size);
    return { json: { products: products.map(named), page, total_pages: Math.ceil(rows.length / size) } };
  },

  teams({ teams: { rows } }, query, { headers }) {
    const page = Number(query.get("page") ?? 1);
    const linkTo = (number: number, relation: string) =>
      `<http://${headers.host}/v1/teams?page=${number}>; rel="${relation}"`;
    const links = [
      linkTo(1, "first"),
      ...(page * TEAMS_IN_A_PAGE < rows.length ? [linkTo(page + 1, "next")] : []),
    ];
    const json = rows.slice((page - 1) * TEAMS_IN_A_PAGE, page * TEAMS_IN_A_PAGE).map(named);
    return { json, headers: { link: links.join(", ") } };
  },

  tickets(account, query) {
    const later = account.tickets.byChange
      .filter(isSince(query.get("updated_since")))
      .filter((row) => orderOf(row) > (query.get("cursor") ?? ""));
    // Its pages are smaller than was asked for.
    const { page, next_cursor } = firstPage(later, Math.min(8, limitOf(query)));
    const tickets = page.map((row) => ({
      ...stamped(row),
      comment_count: commentsOf(account, row.id).length,
    }));
    return { json: { tickets, next_cursor } };
  },
};

function answer(account: Account, request: StandInRequest): StandInAnswer {
  if (request.headers["x-api-key"] !== KEY) return refusal(401, "unauthorized");
  const route = request.path.replace(/^\/v1\//, "");
  const ticket = account.tickets.rows.find(({ id }) => route === `tickets/${id}/comments`);
  if (ticket)
    return { json: commentsOf(account, ticket.id).map((text, index) => ({ id: `n${index}`, text })) };
  return LISTINGS[route]?.(account, request.query, request) ?? refusal(404, "not_found");
}

export async function startService() {
  const account = newAccount();
  const server = await serve((request) => answer(account, request));
  const config = { api_key: KEY, max_requests_per_second: 0 };
  return { account, server, config, env: { GAPLESS_API_URL: server.url }, close: server.close };
}
