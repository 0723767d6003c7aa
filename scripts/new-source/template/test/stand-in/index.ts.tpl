// A small model of the service. Make it refuse what the real one refuses.
import { type StandInAnswer, type StandInRequest, type StandInServer, serve } from "@gapless/testkit";

const TOKEN = "dummy-api-token";
const LARGEST_PAGE = 100;

const PROJECTS = ["roadmap", "support"].map((name, index) => ({
  project: { id: `p${index + 1}`, name },
  members: Array.from({ length: 120 }, (_, number) => ({ id: `u${number}`, role: "editor" })),
  // Newest first.
  notes: Array.from({ length: 250 }, (_, age) => ({
    id: 250 - age,
    text: `A note on ${name}`,
    created_at: new Date(Date.UTC(2024, 0, 250 - age)).toISOString(),
  })),
}));

function answer({ path, query, headers }: StandInRequest): StandInAnswer {
  if (headers.authorization !== `Bearer ${TOKEN}`) return { status: 401, json: { error: "unauthorized" } };
  if (path === "/v1/me") return { json: { id: "account-1" } };
  if (path === "/v1/projects") return { json: { projects: PROJECTS.map(({ project }) => project) } };

  const [, id, listing] = /^\/v1\/projects\/([^/]+)\/(notes|members)$/.exec(path) ?? [];
  const found = PROJECTS.find(({ project }) => project.id === id);
  const limit = Number(query.get("limit") ?? 20);
  if (!found) return { status: 404, json: { error: "not_found" } };
  if (limit > LARGEST_PAGE) return { status: 400, json: { error: "limit_too_large" } };
  if (listing === "notes") {
    const older = found.notes.filter((note) => note.id < Number(query.get("before") ?? Infinity));
    return { json: { notes: older.slice(0, limit), has_more: older.length > limit } };
  }
  const start = Number(query.get("cursor") ?? 0);
  const next_cursor = start + limit < found.members.length ? String(start + limit) : null;
  return { json: { members: found.members.slice(start, start + limit), next_cursor } };
}

export async function startService(): Promise<{
  server: StandInServer;
  config: Record<string, unknown>;
  env: Record<string, string>;
  close(): Promise<void>;
}> {
  const server = await serve(answer);
  return { server, config: { api_token: TOKEN }, env: { GAPLESS_API_URL: server.url }, close: server.close };
}
