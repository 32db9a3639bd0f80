// Packs the exhibit, and shows it or hands it over.

import type { Station } from '../console/station';
import { button, byId, download, element } from '../page/dom';
import { formatSize } from '../page/format';
import type { Form } from './manifest';
import { runPacker, type Watch } from './packer';
import { jobFor } from './packing';
import type { Project } from './project';
import { tell } from './status';

const LONGEST_STEM = 40;

function stemOf(title: string): string {
  return title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join('-').slice(0, LONGEST_STEM) ?? 'exhibit';
}

/** The page is the site's own: only its data is the exhibit's. */
async function preview(page: Blob): Promise<void> {
  const stage = byId('studio-stage', HTMLDialogElement);
  const frame = stage.appendChild(element('iframe', { title: 'The exhibit', allow: 'fullscreen', srcdoc: await page.text() }));
  frame.onload = () => { frame.focus(); };
  stage.onclose = () => { frame.remove(); };
  byId('studio-stage-close', HTMLElement).onclick = () => { stage.close(); };
  stage.showModal();
}

export async function publish(form: Form, project: Project, station: Station, watch: Watch): Promise<void> {
  watch.onProgress('Reading the machine');
  const { files, summary } = await runPacker(await jobFor(form, project, station), watch);
  const [exhibit = new Blob(), source] = [files.get('exhibit'), files.get('source')];
  const { ports = [], notes = [] } = summary ?? {};
  if (form === 'preview') {
    if (notes.length > 0) tell('warning', ...notes);
    await preview(exhibit);
    return;
  }
  const stem = stemOf(project.fields.title);
  const [name, advice] = form === 'zip' ? [`${stem}.zip`, 'Unzip it onto any web server.'] : [`${stem}.html`, 'It opens with a double click.'];
  download(name, exhibit);
  const lines: (Node | string)[] = [`Made ${name}, of ${formatSize(exhibit.size)}. ${advice}`, ...notes];
  if (ports.length > 0) lines.push(`It uses the ports ${ports.join(', ')}. ${source ? 'Pass on their licences and source with it:' : 'Their licences and source are in its folder ports: publish that too.'}`);
  if (source) lines.push(button(`Download the source (${formatSize(source.size)})`, download.bind(null, `${stem}-source.tar`, source)));
  tell(notes.length > 0 ? 'warning' : 'info', ...lines);
}
