import * as z from "zod";

export interface Account {
  username: string;
  password: string;
}

const MANIFEST_TYPES = [
  "application/vnd.oci.image.index.v1+json",
  "application/vnd.oci.image.manifest.v1+json",
  "application/vnd.docker.distribution.manifest.list.v2+json",
  "application/vnd.docker.distribution.manifest.v2+json",
];
const TIMEOUT_MS = 30_000;

const Token = z.object({ token: z.string() });
const Unknown = z.object({
  errors: z.array(z.object({ code: z.enum(["MANIFEST_UNKNOWN", "NAME_UNKNOWN"]) })).min(1),
});

/** Whether a tag exists. Only the registry's own word counts as "no": anything else throws. */
export async function isPublished(
  repository: string,
  tag: string,
  { username, password }: Account,
): Promise<boolean> {
  const [host = "", ...parts] = repository.split("/");
  const origin = `${/^127\.0\.0\.1:/.test(host) ? "http" : "https"}://${host}`;
  const path = parts.join("/");
  const get = (url: string, authorization: string): Promise<Response> =>
    fetch(origin + url, {
      headers: { authorization, accept: MANIFEST_TYPES.join(", ") },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  const failure = (step: string, response: Response): Error =>
    new Error(
      `Could not tell whether ${repository}:${tag} exists: ${step} gave HTTP ${response.status}. Nothing more is pushed.`,
    );

  // With the right to push, a repository that does not exist yet is a 404 and not a 403.
  const scope = new URLSearchParams({ service: host, scope: `repository:${path}:pull,push` });
  const signIn = await get(`/token?${scope}`, `Basic ${btoa(`${username}:${password}`)}`);
  const token = Token.safeParse(await signIn.json().catch(() => undefined)).data?.token;
  if (!signIn.ok || !token) throw failure("signing in", signIn);
  const manifest = await get(`/v2/${path}/manifests/${tag}`, `Bearer ${token}`);
  if (manifest.status === 200) return true;
  if (manifest.status === 404 && Unknown.safeParse(await manifest.json().catch(() => undefined)).success)
    return false;
  throw failure("the look-up", manifest);
}
