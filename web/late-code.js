// Chooses the emulator's functions that the first prompt does not run, and that can be downloaded after it.
//
// A wrong choice costs only time: the worker then waits for the rest, and test/browser/loading.test.js fails.
// Calls between the two parts are slower, so nothing that runs for each guest instruction belongs here.

/** The linker writes _ for each character of a name that is not a letter, a digit or a dot. */
const OURS = 'github.com_quadrant_emu_quadrant_';

/** Packages of which the first prompt runs nothing but the start-up code. */
const LATE_PACKAGES = [
  // Importing, exporting, snapshots and media.
  `${OURS}internal_(importer|inspect|disklayout|ownsystem|archive_\\w+)`,
  'github.com_ulikunitz_xz_\\w+',
  `${OURS}format_(?!som|fsimage)\\w+`,
  `${OURS}(kernel_(vfs_tarfile|vfs_internal_mediafs|internal_graph)|wasm_internal_blocks)`,
  '(archive_\\w+|compress_(bzip2|gzip|lzw)|crypto_md5|hash_crc64|math_big|encoding_base64)',
  // The network.
  `${OURS}netbridge_internal_\\w+`,
  // The translator, which the interpreter calls on once some code is hot.
  `${OURS}cpu_jit_internal_(translate|wasm)`,
  // What only comes along with the standard library.
  '(internal_(bisect|fmtsort)|crypto_internal_fips140_(aes|sha3|sha512|hmac|drbg)\\w*)',
].join('|');

const LATE = [
  `(${LATE_PACKAGES})\\.`,
  // The code that the compiler makes for those packages' types.
  `(slices|maps|type_)\\..*(${LATE_PACKAGES})\\.`,
  // What other packages have for importing, snapshots, media and the look inside.
  `${OURS}(kernel|cpu_mem)\\.(__(saver|restorer)_|Restore|openSnapshot|__(Kernel|Arena)_\\.(Snapshot|Save|Restore|resume|ViewCode))`,
  `${OURS}kernel_vfs\\.((__)?(Medium|Device|restorer|Saver)[._]|__FS_\\.(Attach|Restore)|read(Draft|SnapshotIndex))`,
  `${OURS}kernel_vfs_internal_tree\\.(__Draft_|NewDraft|__Tree_\\.Extend|__Inode_\\.(takeUp|shows))`,
  `${OURS}format_fsimage\\.(__builder_|View|__Image_\\.(Files|Outline))`,
  `${OURS}cpu_internal_isa\\.__printer_`,
  `${OURS}kernel_internal_hpterm\\.__Terminal_\\.(interpretHP|apply|print|put|repaint|\\w+Keys?(Text)?\\b(?<!hideKeys))`,
  'main\\.(__drives_|reportObject|describeCode|__machine_\\.(openOwnSystem|sourceIn|(start|advance)Import|(im|ex)portTar|restore|snapshot|observe))',
  'compress_flate\\.(__(compressor|huffmanBitWriter|deflateFast)_|NewWriter)',
  'reflect\\.(Value\\.)?(cvt|Map|Call|call|Convert|Make|New|Seq|Equal|have|__MapIter_|__abi|[A-Z][a-z]+Of\\b(?<!(Type|Value)Of))',
  'reflect\\.(deepValueEqual|newAbiDesc|funcLayout|addTypeBits|implements|typelinks|Value\\.(SetMapIndex|Comparable))',
  'time\\.(Time\\.(append|Append|Format|String|GoString|Marshal)|parse|Parse|Load|load|tzset|nextStdChunk|appendInt|quote)',
  'slices\\.(stable|symMerge|rotate)',
  '(internal_)?strconv\\.(\\w*Ftoa|roundShortest|fmt[BEFX]|[Uu]nquote)',
  // The display, but for what makes one and sets its size.
  `${OURS}kernel_internal_display\\.(?!New$|__Device_\\.(Resize|send|Frameless)$)`,
  `${OURS}kernel\\.__Display_\\.(?!Resize|sent|Running|Frameless)`,
  'main\\.(screen\\.|pixelsOf|describe(Box|Window))',
  // System calls that few programs make, and none often: debugging, STREAMS, mounting, quotas, auditing and the process table.
  `${OURS}kernel\\.(sys(Ptrace|Ttrace|Getp?msg|Putp?msg|Mount|Vfsmount|Umount|Fsctl|Quotactl|Aud|[GS]etevent|Mpctl|Plock|Pstat)|mount[A-Z]|pstatQuery|encodeElastic)`,
  `${OURS}kernel\\.(__thread_\\.([pt]trace|(get|put)Message|streamIoctl|mount\\b|\\w+Core\\b)|__(Kernel|process)_\\.(static|dynamic|paging|processor|process|region|file)Status)`,
  // What Go's runtime uses for its tracer and its metrics, and to report a crash.
  'runtime\\.(__)?(trace(?!LockInit|AllocFreeEnabled)|print|dump|hexdump|schedtrace|goroutineheader)',
  'runtime\\.(initMetrics|typesEqual|checkFinalizersAndCleanups|gcDumpObject|__profBuf_)',
].map((pattern) => new RegExp(`^${pattern}`));

/** Every package's start-up code runs at once. */
const INITIALISER = /\.init\b/;

export function isLate(/** @type {string} */ name) {
  return !INITIALISER.test(name) && LATE.some((pattern) => pattern.test(name));
}
