// Finds the part of a Go program's tables that can come with its late code: what only a traceback reads, which is the names
// of functions and files and the line numbers, and all that describes a late function.
//
// Go's runtime takes zeros there for "unknown". The layout is that of pcHeader, _func and findfuncbucket in its symtab.go and runtime2.go.

const HEADER_START = Buffer.of(0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8);
const HEADER = { functions: 8, names: 32, units: 40, tables: 56, records: 64 };
const RECORD = { name: 4, stackTable: 16, fileTable: 20, lineTable: 24, otherCount: 28, unit: 32, kind: 40, dataCount: 43, others: 44 };
const BUCKET_SIZE = 20;
const BUCKETS_PER_FUNCTION = 16;
/** The runtime knows some of these by their names. */
const NEEDED_NAME = /^(runtime|reflect)\./;

/** Returns the table that leads from an address to its function's record, which is megabytes long. */
function findBuckets(/** @type {Buffer} */ memory, /** @type {number} */ from, /** @type {number} */ functions) {
  const stride = BUCKET_SIZE * BUCKETS_PER_FUNCTION;
  const opening = Buffer.alloc(4 * stride);
  for (let at = 0; at < opening.length; at += BUCKET_SIZE) opening.writeUInt32LE(Math.floor(at / stride), at);
  const start = memory.indexOf(opening, from);
  if (start < 0) throw new Error("Go's tables have an unexpected form");
  return Array.from({ length: functions - 1 }, (_, index) => ({ start: start + index * stride, end: start + (index + 1) * stride }));
}

/**
 * Takes those bytes out of a piece of memory, leaving zeros.
 * @param {Buffer} memory
 * @param {boolean[]} isLate for each function
 * @returns {{ offset: number, bytes: Buffer } | undefined} what to write over it later, if it has the tables
 */
export function takeLateTables(memory, isLate) {
  const header = memory.indexOf(HEADER_START);
  if (header < 0) return undefined;
  const [names = 0, units = 0, tables = 0, list = 0] = [HEADER.names, HEADER.units, HEADER.tables, HEADER.records].map(
    (field) => header + memory.readUInt32LE(header + field),
  );
  const records = Array.from({ length: memory.readUInt32LE(header + HEADER.functions) }, (_, index) => {
    const start = list + memory.readUInt32LE(list + 8 * index + 4);
    const others = Array.from({ length: memory.readUInt32LE(start + RECORD.otherCount) }, (_, other) => RECORD.others + 4 * other);
    const end = start + RECORD.others + 4 * (others.length + memory.readUInt8(start + RECORD.dataCount));
    return { start, end, others, late: isLate[index] === true };
  });
  const buckets = findBuckets(memory, list, records.length);
  const bytes = Buffer.from(memory.subarray(names, buckets.at(-1)?.end));

  // An empty bucket only makes the search longer, and few functions are long enough to use more than their first.
  buckets.forEach(({ start, end }, index) => memory.fill(0, records[index]?.late ? start : start + BUCKET_SIZE, end));

  for (let start = names; start < units; ) {
    const end = memory.indexOf(0, start);
    if (!NEEDED_NAME.test(memory.toString('latin1', start, end))) memory.fill(0, start, end);
    start = end + 1;
  }
  memory.fill(0, units, tables);

  // Equal tables are stored once, whatever each is for.
  /** @type {Map<number, boolean>} */
  const isNeeded = new Map();
  for (const { start, others, late } of records) {
    for (const field of [RECORD.stackTable, RECORD.fileTable, RECORD.lineTable, ...others]) {
      const table = tables + memory.readUInt32LE(start + field);
      isNeeded.set(table, isNeeded.get(table) === true || (!late && field !== RECORD.fileTable && field !== RECORD.lineTable));
    }
  }
  const starts = [...isNeeded.keys()].sort((a, b) => a - b);
  starts.forEach((start, index) => {
    if (!isNeeded.get(start)) memory.fill(0, start, starts[index + 1] ?? start);
  });

  // The collector may meet a late function as that of a goroutine which has yet to start. It then reads only that
  // the frame is empty at the entry, which every function's table says.
  const anyStackTable = records.filter(({ late }) => !late).map(({ start }) => memory.readUInt32LE(start + RECORD.stackTable)).find(Boolean) ?? 0;
  for (const { start, end, late } of records) {
    if (late) memory.fill(0, start + RECORD.name, end).writeUInt32LE(anyStackTable, start + RECORD.stackTable);
    else memory.fill(0, start + RECORD.fileTable, start + RECORD.otherCount).fill(0, start + RECORD.unit, start + RECORD.kind);
  }
  return { offset: names, bytes };
}
