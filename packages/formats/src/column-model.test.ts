import * as fc from "fast-check";
import { expect, test } from "vitest";
import { rowType } from "./avro/row-type.ts";
import { avroSchema, numbered } from "./avro/schema.ts";
import { dataColumns } from "./columns.ts";

const typeOf = (schema: unknown) =>
  dataColumns({ properties: { a: schema }, definitions: { id: { type: "integer" } } })[0]?.type;

test.each([
  [{ type: ["integer", "number"] }, "number"],
  [{ oneOf: [{ type: "null" }, { type: "string", format: "date" }] }, "date"],
  [{ anyOf: [{ type: "string", format: "date" }, { type: "string" }] }, "string"],
  [{ anyOf: [{ type: "string" }, { type: "object" }] }, "json"],
  [{ allOf: [{ $ref: "#/definitions/id" }, { description: "An id" }] }, "integer"],
  [{ $ref: "WellKnownTypes.json#/definitions/TimestampWithTimezone" }, "timestamp"],
  [{ $ref: "https://example.com/elsewhere.json" }, "json"],
  [{ type: "array" }, "json"],
  [{ type: "null" }, "json"],
  [true, "json"],
])("%j is a column of kind %s", (schema, kind) => {
  expect(typeOf(schema)).toEqual({ kind });
});

test("the objects of a union merge into one struct", () => {
  const type = typeOf({
    oneOf: [{ properties: { x: { type: "string" } } }, { properties: { y: { type: "boolean" } } }],
  });
  expect(type).toMatchObject({ kind: "struct", columns: [{ name: "x" }, { name: "y" }] });
});

test("references that multiply at every level give a model of bounded size", () => {
  const level = (n: number) => ({
    properties: Object.fromEntries([..."abcdefgh"].map((name) => [name, { $ref: `#/levels/${n + 1}` }])),
  });
  const columns = dataColumns({ ...level(-1), levels: Array.from({ length: 30 }, (_, n) => level(n)) });
  expect(JSON.stringify(columns).length).toBeLessThan(2_000_000);
});

test("any JSON at all gives columns that Avro accepts", async () => {
  const key = fc.constantFrom(
    "type",
    "properties",
    "items",
    "oneOf",
    "allOf",
    "$ref",
    "format",
    "__proto__",
    "long",
    "_",
    "",
    "é",
  );
  const values = [
    fc.constantFrom(
      "object",
      "array",
      "string",
      "integer",
      "date",
      "#",
      "#/properties",
      "#/__proto__",
      null,
      1,
    ),
  ];
  const property = fc.property(fc.object({ key, values, maxDepth: 5 }), (properties) => {
    expect(rowType(avroSchema("row", numbered(dataColumns({ properties })))).typeName).toBe("record");
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
