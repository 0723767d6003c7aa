import { SecretsFile } from "../connection/secrets.ts";
import { Prompts } from "../prompts.ts";
import { findSource } from "../source/source.ts";
import { print, tell } from "../terminal.ts";
import { type LoginOptions, login } from "./login.ts";

export async function loginCommand(
  typed: string,
  options: LoginOptions & { file?: string; print?: boolean },
): Promise<void> {
  const source = findSource(typed);
  const file = options.file ?? `${source}.yaml`;
  const secrets = await SecretsFile.beside(file);
  const variables = await login(source, file, secrets, new Prompts(), options);
  if (options.print) {
    for (const [name, value] of Object.entries(variables))
      print(`export ${name}='${value.replaceAll("'", "'\\''")}'`);
    return;
  }
  secrets.saveVariables(variables);
  tell(`Signed in. Saved ${Object.keys(variables).join(", ")} in ${secrets.path}.`);
  tell(`"gapless init ${source}" uses them; a connection file can as \${NAME}.`);
}
