// The npm package's entry point in Node.js. It has every name of the library, for code that is
// also rendered on a server, but defines no element.

export { connectFrame } from '../console/frame';
export { setFilesAddress } from '../lib/addresses';
export { QuadrantError } from '../lib/errors';
export { loadExhibit } from '../lib/exhibit';
export { Machine } from '../lib/machine';
