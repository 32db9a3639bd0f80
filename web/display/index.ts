// The entry point of the display's code, which a machine with no X program never loads.

export { attachCanvas } from './canvas';
export { playStep } from './demo';
export { Desktop } from './desktop';
