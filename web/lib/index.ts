// The entry point of quadrant.js. The annotations hold the code to the published types.

import { connectFrame as connect } from '../console/frame';
import { defineElement } from '../element/element';
import type * as api from '../quadrant';
import { setFilesAddress as setAddress } from './addresses';
import { QuadrantError as ErrorClass } from './errors';
import { loadExhibit as load } from './exhibit';
import { Machine as MachineClass } from './machine';

export const Machine: typeof api.Machine = MachineClass;
export const QuadrantError: typeof api.QuadrantError = ErrorClass;
export const loadExhibit: typeof api.loadExhibit = load;
export const connectFrame: typeof api.connectFrame = connect;
export const setFilesAddress: typeof api.setFilesAddress = setAddress;

defineElement();
