// The limit for a destination in Node that parses its input: split stdin into lines, and JSON.parse each.
let rest = "";
let records = 0;
for await (const chunk of process.stdin.setEncoding("utf8")) {
  const lines = (rest + chunk).split("\n");
  rest = lines.pop() ?? "";
  for (const line of lines) if (JSON.parse(line).type === "RECORD") records++;
}
console.log(records);
