// Updates the ports and the gallery of a site that may be in use: node web/refresh-ports.js PORTS_FOLDER SITE_FOLDER

import { refreshPorts } from './build-gallery.js';

const [built, site] = process.argv.slice(2);
if (built === undefined || site === undefined) throw new Error('usage: node web/refresh-ports.js PORTS_FOLDER SITE_FOLDER');
await refreshPorts(built, site);
