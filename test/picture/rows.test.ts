import { describe, expect, it } from "vitest";
import { type PictureRecord, RecordFilter } from "../../src/picture/records.js";
import { drawRoster } from "../../src/picture/roster.js";
import { rowsOf } from "../../src/picture/rows.js";

const sequence = (names: string[], values = names.map(Number)): PictureRecord => ({ kind: "sequence", names, values });
const array = (name: string, indices: string[], names: string): PictureRecord => ({
  kind: "array",
  name,
  indices: indices.map((index) => index.split(" ")),
  names: names.split(" "),
});

describe("rows", () => {
  it("are labelled as the rows, columns or whole arrays that they equal", () => {
    const sequences = ["121", "121", "22", "121121", "9"].map((digits) => sequence([...digits]));
    const rows = rowsOf([...sequences, array("x", ["0 1", "Mon Tue Wed"], "1 2 1 1 2 1")]);
    expect(rows.map(({ label }) => label)).toEqual(["x[0, ..]", "x[1, ..]", "Tue", "x", undefined]);
    expect(rows[0].positions).toEqual(["Mon", "Tue", "Wed"]);
  });

  it("take Booleans' names from their array", () => {
    const [row] = rowsOf([sequence(["1", "0"]), array("works", ["1 2"], "true false")]);
    expect(row).toMatchObject({ label: "works", names: ["true", "false"] });
  });
});

describe("a roster", () => {
  it("gives a part that wraps round its whole span at both ends", () => {
    const names = [..."12302"];
    const records: PictureRecord[] = [
      sequence(names),
      { kind: "cycle", names },
      { kind: "parts", names, parts: [1, 1, 2, 0, 1] },
    ];
    const spans = [...drawRoster(rowsOf(records)).matchAll(/font-size="11">(\d+)/g)].map(([, span]) => span);
    expect(spans).toEqual(["1", "3", "3"]);
  });

  it("tells forty values apart", () => {
    const svg = drawRoster(rowsOf([sequence(Array.from({ length: 40 }, (_, value) => String(value)))]));
    expect(new Set([...svg.matchAll(/fill="([^"]+)"><title>/g)].map(([, fill]) => fill)).size).toBe(40);
  });
});

it("keeps the records of the last whole solution out of the output", () => {
  const record = (name: string) => `%%%stretch-draw ${JSON.stringify(sequence([name]))}`;
  const filter = new RecordFilter(false);
  const lines = [`a${record("1")}`, "----------", "b", record("2"), "----------", "----------", record("3")];
  expect(lines.map((line) => filter.filter(line)).join("")).toBe("a\n----------\nb\n----------\n----------\n");
  expect(filter.lastRecords()).toEqual([sequence(["2"])]);
});
