// Finds what only a traceback reads in a Go program's memory: the names of functions and files, and line numbers.
//
// Go's runtime takes zeros there for "unknown", and the code that prints a traceback is late too, so these can
// come with it. The layout is that of pcHeader and _func in the runtime's symtab.go and runtime2.go.

const HEADER_START = Buffer.of(0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8);
const HEADER = { functions: 8, names: 32, units: 40, files: 48, tables: 56, records: 64 };
const RECORD = { stackTable: 16, fileTable: 20, lineTable: 24, otherCount: 28, others: 44 };
/** The runtime knows some of these by their names. */
const NEEDED_NAME = /^(runtime|reflect)\./;

/**
 * Takes those bytes out of a piece of memory, leaving zeros.
 * @param {Buffer} memory
 * @returns {{ offset: number, bytes: Buffer } | undefined} what to write over it later, if it has the tables
 */
export function takeTracebackTables(memory) {
  const header = memory.indexOf(HEADER_START);
  if (header < 0) return undefined;
  const [names = 0, units = 0, files = 0, tables = 0, records = 0] = [HEADER.names, HEADER.units, HEADER.files, HEADER.tables, HEADER.records].map(
    (field) => header + memory.readUInt32LE(header + field),
  );
  const bytes = Buffer.from(memory.subarray(names, records));

  for (let start = names; start < units; ) {
    const end = memory.indexOf(0, start);
    if (!NEEDED_NAME.test(memory.toString('latin1', start, end))) memory.fill(0, start, end);
    start = end + 1;
  }
  memory.fill(0, files, tables);

  // Equal tables are stored once, whatever each is for.
  /** @type {Map<number, boolean>} */
  const isNeeded = new Map();
  for (let index = memory.readUInt32LE(header + HEADER.functions); index-- > 0; ) {
    const record = records + memory.readUInt32LE(records + 8 * index + 4);
    const tableAt = (/** @type {number} */ field) => tables + memory.readUInt32LE(record + field);
    for (const table of [RECORD.fileTable, RECORD.lineTable].map(tableAt)) isNeeded.set(table, isNeeded.get(table) ?? false);
    isNeeded.set(tableAt(RECORD.stackTable), true);
    for (let other = memory.readUInt32LE(record + RECORD.otherCount); other-- > 0; ) isNeeded.set(tableAt(RECORD.others + 4 * other), true);
  }
  const starts = [...isNeeded.keys()].sort((a, b) => a - b);
  starts.forEach((start, index) => {
    if (!isNeeded.get(start)) memory.fill(0, start, starts[index + 1] ?? start);
  });
  return { offset: names, bytes };
}
