// The build puts these in the place of the globals of the same names, as it does for the library in Node.js.

export { fetch, location } from '../node/globals';
