// Chooses the emulator's functions that the first prompt does not run, and that can be downloaded after it.
//
// A wrong choice costs only time: the worker then waits for the rest, and test/browser/loading.test.js fails.
// Calls between the two parts are slower, so nothing that runs for each guest instruction belongs here.

/** The linker writes _ for each character of a name that is not a letter, a digit or a dot. */
const OURS = 'github.com_quadrant_emu_quadrant_';

const LATE = [
  // Importing, exporting and snapshots.
  `${OURS}(internal_(importer|inspect)|format_(?!som|fsimage)\\w+|kernel_(vfs_tarfile|internal_graph))\\.`,
  `${OURS}kernel\\.__(saver|restorer)_`,
  '(archive_\\w+|compress_(bzip2|gzip|lzw)|crypto_md5|math_big)\\.',
  'reflect\\.(Value\\.)?(cvt|Map|Call|call|Convert|Make|New|Seq|Equal|have|__MapIter_|__abi|[A-Z][a-z]+Of\\b(?<!(Type|Value)Of))',
  'time\\.(Time\\.(append|Append|Format|String|GoString|Marshal)|parse|Parse|Load|load|tzset)',
  // Disks and CDs.
  `${OURS}(internal_(disklayout|ownsystem)|kernel_vfs_internal_mediafs|wasm_internal_blocks)\\.`,
  `${OURS}kernel_vfs\\.(__)?(Medium|Device|restorer|Saver)[._]`,
  'main\\.(__drives_|__machine_\\.openOwnSystem)',
  // The network.
  `${OURS}netbridge_internal_\\w+\\.`,
  // The translator, which the interpreter calls on once some code is hot.
  `${OURS}cpu_jit_internal_(translate|wasm)\\.`,
  // What Go's runtime uses for its tracer, and to report a crash.
  'runtime\\.(__)?(trace(?!LockInit|AllocFreeEnabled)|print|dump|hexdump|schedtrace|goroutineheader)',
  'internal_bisect\\.',
].map((pattern) => new RegExp(`^${pattern}`));

/** Every package's start-up code runs at once. */
const INITIALISER = /\.init\b/;

export function isLate(/** @type {string} */ name) {
  return !INITIALISER.test(name) && LATE.some((pattern) => pattern.test(name));
}
