// A small model of the service. Make it refuse what the real one refuses.
import { type StandInAnswer, type StandInRequest, type StandInServer, serve } from "@gapless/testkit";

const TOKEN = "dummy-api-token";
const LARGEST_PAGE = 100;
const HOUR_MS = 3_600_000;

export interface Ticket {
  id: number;
  subject: string;
  updated_at: string;
}

export interface Service {
  server: StandInServer;
  config: Record<string, unknown>;
  env: Record<string, string>;
  tickets: Ticket[];
  add(subject: string, time?: number): Ticket;
  edit(ticket: Ticket, subject: string): void;
  close(): Promise<void>;
}

/** In whole seconds, so that tickets tie. */
const stampOf = (time: number): string => new Date(time).toISOString().replace(/\.\d+/, "");
const cursorOf = ({ updated_at, id }: Ticket): string => `${updated_at}/${String(id).padStart(9, "0")}`;

function answer(tickets: Ticket[], { path, query, headers }: StandInRequest): StandInAnswer {
  if (headers.authorization !== `Bearer ${TOKEN}`) return { status: 401, json: { error: "unauthorized" } };
  if (path === "/v1/me") return { json: { id: "account-1" } };
  if (path !== "/v1/tickets") return { status: 404, json: { error: "not_found" } };

  const since = Date.parse(query.get("updated_since") ?? "1970-01-01");
  const limit = Number(query.get("limit") ?? 20);
  if (Number.isNaN(since)) return { status: 400, json: { error: "invalid_updated_since" } };
  if (limit > LARGEST_PAGE) return { status: 400, json: { error: "limit_too_large" } };
  const after = query.get("cursor") ?? "";
  const rest = tickets
    .filter((ticket) => Date.parse(ticket.updated_at) >= since && cursorOf(ticket) > after)
    .sort((a, b) => (cursorOf(a) < cursorOf(b) ? -1 : 1));
  const page = rest.slice(0, limit);
  const last = rest.length > limit ? page.at(-1) : undefined;
  return { json: { tickets: page, next_cursor: last ? cursorOf(last) : null } };
}

export async function startService(): Promise<Service> {
  const tickets: Ticket[] = [];
  const add = (subject: string, time = Date.now()): Ticket => {
    const ticket = { id: tickets.length + 1, subject, updated_at: stampOf(time) };
    tickets.push(ticket);
    return ticket;
  };
  const edit = (ticket: Ticket, subject: string): void => {
    Object.assign(ticket, { subject, updated_at: stampOf(Date.now()) });
  };
  const now = Date.now();
  for (let hours = 300; hours > 1; hours--) add("A question", now - hours * HOUR_MS);
  // A bulk edit has given the latest time to more tickets than a page holds.
  for (let left = 151; left > 0; left--) add("An import", now - HOUR_MS);

  const server = await serve((request) => answer(tickets, request));
  const env = { GAPLESS_API_URL: server.url };
  return { server, config: { api_token: TOKEN }, env, tickets, add, edit, close: server.close };
}
