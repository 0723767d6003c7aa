// A small model of the service. Make it refuse what the real one refuses.
import { type StandInAnswer, type StandInRequest, type StandInServer, serve } from "@gapless/testkit";

const TOKEN = "dummy-api-token";
const LARGEST_PAGE = 100;

interface Project {
  project: { id: string; name: string };
  members: { id: string; role: string }[];
  /** Newest first. */
  notes: { id: number; text: string; created_at: string }[];
}

function addNotes({ notes }: Project, count: number, text: string): void {
  for (let left = count; left > 0; left--) {
    const id = notes.length + 1;
    notes.unshift({ id, text, created_at: new Date(Date.UTC(2024, 0, 1, id)).toISOString() });
  }
}

function answer(projects: Project[], { path, query, headers }: StandInRequest): StandInAnswer {
  if (headers.authorization !== `Bearer ${TOKEN}`) return { status: 401, json: { error: "unauthorized" } };
  if (path === "/v1/me") return { json: { id: "account-1" } };
  if (path === "/v1/projects") return { json: { projects: projects.map(({ project }) => project) } };

  const [, id, listing] = /^\/v1\/projects\/([^/]+)\/(notes|members)$/.exec(path) ?? [];
  const found = projects.find(({ project }) => project.id === id);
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
  /** Adds that many notes to each project. */
  post(count: number, text: string): void;
  close(): Promise<void>;
}> {
  const projects = ["roadmap", "support"].map(
    (name, index): Project => ({
      project: { id: `p${index + 1}`, name },
      members: Array.from({ length: 120 }, (_, number) => ({ id: `u${number}`, role: "editor" })),
      notes: [],
    }),
  );
  const post = (count: number, text: string): void => {
    for (const project of projects) addNotes(project, count, text);
  };
  post(250, "A note");
  const server = await serve((request) => answer(projects, request));
  const env = { GAPLESS_API_URL: server.url };
  return { server, config: { api_token: TOKEN }, env, post, close: server.close };
}
