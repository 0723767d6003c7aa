// What indexing is measured beside: the lines of a file into an FTS5 table, in one transaction, and nothing else.
import { readFileSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";

const [texts = "", path = ""] = process.argv.slice(2);
const database = new DatabaseSync(path);
database.exec(
  "CREATE VIRTUAL TABLE texts USING fts5 (text, tokenize = 'unicode61 remove_diacritics 2'); BEGIN",
);
const insert = database.prepare("INSERT INTO texts VALUES (?)");
for (const line of readFileSync(texts, "utf8").split("\n")) insert.run(line);
database.exec("COMMIT");
database.close();
