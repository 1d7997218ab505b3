import { expect, it } from "vitest";
import writeWorkbook from "write-excel-file/universal";
import { loadInstance } from "../../src/library/load-instance.js";
import { createDriver } from "../../src/minizinc/node-driver.js";
import { describeInstalled } from "../support/minizinc.js";

const MODEL = `enum Person; enum Shift = {Off, Early, 'Late night'}; int: days = 2; set of int: Day = 1..days;
  array[Person] of int: most; array[Person] of set of 1..9: days_off; array[Person] of bool: nights;
  array[Person] of opt float: rate; array[Person] of set of Shift: shifts;
  array[Day, Shift] of int: need; array[Person, int] of Shift: past; array[1..2, 1..3] of int: grid;
  array[Person, Day] of var Shift: roster; array[Person, Day, Shift] of var 0..1: y;`;

/** The MiniZinc that the files become, and the warnings. */
async function read(files: Record<string, string | Uint8Array>, model = MODEL) {
  const stored = Object.entries({ "model.mzn": model, ...files }).map(([name, content]) => ({
    name,
    bytes: Buffer.from(content),
  }));
  const warnings: string[] = [];
  const request = { files: stored, includeFolders: [], findIncluded: () => [] };
  const { instance } = await loadInstance(createDriver(), request, { warn: (warning) => warnings.push(warning) });
  return [...instance.files.flatMap(({ generated, text }) => (generated ? text : [])), ...warnings].join("");
}

async function workbook(sheets: Record<string, (string | number | boolean | null)[][]>) {
  const blob = await writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

describeInstalled("sheets as data", () => {
  const STAFF =
    "'Person' = {'Ida', 'Zoë O\u02bcHara'};\n'most' = array1d(Person, [7, 1200]);\n'days_off' = array1d(Person, [{1, 2}, (3..6)]);\n";
  const clean = 'Person,most,days_off\nIda,7,"1, 2"\nZoë O\'Hara,1200,3..6\n';

  it.for(
    Object.entries({
      "clean, with a byte-order mark": `\ufeff${clean}`,
      "in UTF-16, with tabs": Buffer.from(
        "\ufeffPerson\tMost\tDays off\r\nIda\t7\t1,2\r\nZoë O'Hara\t1200\t3-6",
        "utf16le",
      ),
      "in Windows-1252, with semicolons": Buffer.from(
        "PERSON;MOST;DAYS-OFF\nIda;7,0;1, 2\nZoë O'Hara;1 200;{3..6}\n",
        "latin1",
      ),
      untidy:
        'sep=;\nStaff, ward 3\n;;\n; person ;Most;Days off;\n\n; Ida ;7.0; "1; 2" ;\n;Zoe\u0308  O\'Hara;+1200;3 .. 6\n;;;\n',
    }),
  )("reads a list that is %s", async ([, content]) => {
    expect(await read({ "staff.csv": content })).toBe(STAFF);
  });

  it("reads every kind of cell, in the order of an enum that has its members", async () => {
    const list = "Person;Nights;Rate;Shifts\njo;no;1,5;late_night, OFF\nIda;x;;Off..Early\n";
    expect(await read({ "people.json": '{"Person": ["Ida", "Jo"]}', "list.csv": list })).toBe(
      "'nights' = array1d(Person, [true, false]);\n'rate' = array1d(Person, [<>, 1.5]);\n" +
        "'shifts' = array1d(Person, [{'Off', 'Early'}, {'Late night', 'Off'}]);\n",
    );
  });

  it("finds the names in any column, and leaves out remarks once all parameters have values", async () => {
    const model = "enum Person; array[Person] of int: most;";
    expect(await read({ "staff.csv": "Most,Person,Remarks\n4,Ida,new" }, model)).toBe(
      "'Person' = {'Ida'};\n'most' = array1d(Person, [4]);\n" +
        'staff.csv, cell C1: "Remarks" is not an array over Person (most), so the column is left out',
    );
  });

  it("reads three dimensions under headings of two indices", async () => {
    const model = "enum Shift = {Early, Late}; enum Skill; array[1..2, Shift, Skill] of int: need;";
    const table = "Shift,2/Lead,1 / Lead\nLate,4,2\nEarly,3,1";
    expect(await read({ "need.csv": table }, model)).toContain("array3d(1..2, Shift, Skill, [1, 2, 3, 4])");
    await expect(read({ "need.csv": table.replace("2/Lead", "2/Aide") }, model)).rejects.toThrow("column 1 / Aide");
  });

  it("reads the sheets of a workbook, one on its side, and says which it leaves out", async () => {
    const book = await workbook({
      Notes: [["Ask Jo"]],
      Need: [["Cover"], [null, 2, 1], ["Early", 4, 3], ["Off", 0, 0], ["Late night", 6, 5]],
      past: [
        ["Person", "30 May", "31 May"],
        ["Ida", "Off", "Early"],
      ],
      Sheet1: [
        ["Person", "Nights"],
        ["Ida", true],
      ],
    });
    const text = await read({ "ward.xlsx": book });
    expect(text).toContain(
      "'need' = array2d(1..2, Shift, [0, 3, 5, 0, 4, 6]);\n'past' = array2d(Person, 1..2, ['Off', 'Early']);",
    );
    expect(text).toContain("'nights' = array1d(Person, [true]);");
    expect(text).toMatch(/ward.xlsx, sheet Notes, cell A1: .* left out$/);
  });

  it("fixes the filled cells of a variable, under their addresses", async () => {
    expect(await read({ "Roster.CSV": ",2,1\nIda,,early\nJo,Off\n", "y.csv": "Person,2\nJo,{}\n" })).toBe(
      "'Person' = {'Ida', 'Jo'};\n" +
        `constraint :: "Roster.CSV, cell C2" 'roster'['Ida', 1] = 'Early';\n` +
        `constraint :: "Roster.CSV, cell B3" 'roster'['Jo', 2] = 'Off';\n` +
        `constraint :: "y.csv, cell B2" forall(ts_stretch_index in Shift)('y'['Jo', 2, ts_stretch_index] = (ts_stretch_index in {}));\n`,
    );
  });

  it.for([
    ["staff.csv", 'Person,Most\nIda,"1,200"', 'cell B2: "1,200" could be 1.2 or 1200'],
    ["staff.csv", "Person;Most\nIda;7.5", 'cell B2: "7.5" is not a whole number'],
    ["staff.csv", "Person;Most\n\nIda;", "cell B3: the cell is empty"],
    ["staff.csv", "Person;Mots\nIda;1", 'cell B1: "Mots" is not an array over Person (most, days_off'],
    ["staff.csv", "Person;Most\nIda;1\nIDA;2", 'cell A3: "IDA" is in cell A2 already'],
    ["staff.csv", "Person;Most\nEarly;1", 'cell A2: "Early" cannot be a member of Person'],
    ["staff.csv", "Person;Most\nIda;1\nTotal;1", 'cell A3: "Total" looks like a sum'],
    ["staff.csv", "Person,Days off\nIda,1, 2", 'cell C2: "2" stands in a column without a heading'],
    ["staff.csv", "Person;Days off\nIda;8..10", "cell B2: 10 is not in 1..9"],
    ["staff.csv", 'Person;Most\nIda;1\n"Jo;2', "row 3: a quotation mark is opened and never closed"],
    [
      "staff.csv",
      "Name;Most\nIda;1",
      'cell A1: "Name" is not an enum of the model (Person, Shift), and "staff" is not',
    ],
    ["roster.csv", "Person,1\nIda,Erly", 'cell B2: "Erly" is not in Shift (Off, Early, Late night)'],
    ["roster.csv", "Person,1,3\nIda,Off,Off", "cell C1: 3 is not in Day (1..2)"],
    [
      "need.csv",
      "Day,Off,Early\n1,0,1\n2,0,1",
      "cell A1: need needs a value for all of Shift (Off, Early, Late night), but the table lacks Late night",
    ],
    ["grid.csv", ",1,2\n1,1,1\n2,1,1\n3,1,1", "cell A4: 3 is not in 1..2"],
    ["staff.xlsx", "Person;Most", "this is not an .xlsx workbook"],
  ])("refuses %s with %j", async ([name, content, message]) => {
    await expect(read({ [name]: content })).rejects.toThrow(
      `${name}${/^(cell|row)/.test(message) ? "," : ":"} ${message}`,
    );
  });

  it("refuses a name that fits two members, and a second value", async () => {
    const model = "enum Person = {eva, EVA}; array[Person] of int: most;";
    await expect(read({ "a.csv": "Person;Most\nEva;1" }, model)).rejects.toThrow(
      'a.csv, cell A2: "Eva" could be eva or EVA',
    );
    await expect(read({ "a.csv": "Person;Most\neva;1\nEVA;2", "b.dzn": "most = [1, 2];" }, model)).rejects.toThrow(
      "a.csv, cell B1: most has a value already, from b.dzn",
    );
  });

  it("blames a model that does not parse, not its sheet", async () => {
    await expect(read({ "a.csv": "Person;Most\nIda;1" }, "enum Person\narray[Person] of int: most;")).rejects.toThrow(
      /model.mzn:2[^]*syntax error/,
    );
  });
});
