// Fetches the code that presents an exhibit, which most do without.

import type * as languages from '../languages/index';
import { importResource } from '../lib/resources';
import type * as placard from '../placard/index';

type Locate = (part: EnginePart) => URL;

export function loadPlacard(locate: Locate): Promise<typeof placard> {
  return importResource(locate('placard'), 'the placard') as Promise<typeof placard>;
}

/** Until this resolves, and if it fails, the controls are in English. */
export async function translateControls(locate: Locate, ...[root, setting, notePlace]: Parameters<typeof languages.translate>): Promise<void> {
  const { language = 'en', texts } = setting;
  if (!texts && /^en\b/i.test(language)) return;
  ((await importResource(locate('languages'), 'the translations')) as typeof languages).translate(root, setting, notePlace);
}
