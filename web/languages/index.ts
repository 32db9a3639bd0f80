// Puts the controls in an exhibit's language. The page, the element and the X windows' tools all write English, and this
// rewrites it before it is painted, so that an English exhibit downloads nothing for it.

import { element } from '../page/dom';
import type { Manifest } from '../quadrant';
import { Glossary } from './glossary';

const ATTRIBUTES = ['aria-label', 'title', 'placeholder'];
/** Where the words are the guest's or the curator's: a file that is called Settings keeps its name. */
const VERBATIM = [
  '[translate="no"]', '.card', '.xterm-screen', '.xterm-accessibility', '#screen [role="group"] > *', '.well:is(ol, ul)', '#inside-processes',
  '#files-trail > *', '#files-list .name', '#windows .name strong', '#launcher-program > *', '.drives strong', '.tray .path', '.tray pre',
].join();
const BY_MODEL = 'The controls were translated by a language model.';

function rewrite(node: Node, glossary: Glossary): void {
  if (node instanceof Text) {
    const found = glossary.lookUp(node.data.trim().replace(/\s+/g, ' '));
    if (found !== undefined) node.data = node.data.replace(/\S(.*\S)?/s, () => found);
  } else if (node instanceof HTMLElement && !node.matches(`${VERBATIM},script,noscript`)) {
    for (const name of ATTRIBUTES) rewriteAttribute(node, name, glossary);
    for (const child of node.childNodes) rewrite(child, glossary);
  }
}

function rewriteAttribute(owner: Element, name: string, glossary: Glossary): void {
  const found = glossary.lookUp(owner.getAttribute(name) ?? '', true);
  if (found !== undefined && owner.hasAttribute(name)) owner.setAttribute(name, found);
}

/** Translates all that is in `root`, now and later. `notePlace` gets a line that says if a model made the translation. */
export function translate(root: HTMLElement, { language = '', texts = {} }: Pick<Manifest, 'language' | 'texts'>, notePlace: Element | null): void {
  const glossary = new Glossary(language, texts);
  if (glossary.isEmpty) return;
  if (language) root.lang = language;
  if (glossary.isByModel) notePlace?.append(element('small', { className: 'by-model' }, BY_MODEL));
  rewrite(root, glossary);
  const observer = new MutationObserver((records) => {
    const changed = new Set<Node>();
    for (const { target, attributeName, addedNodes, type } of records) {
      if ((target instanceof Element ? target : target.parentElement)?.closest(VERBATIM)) continue;
      if (attributeName) rewriteAttribute(target as Element, attributeName, glossary);
      else for (const node of type === 'childList' ? addedNodes : [target]) changed.add(node);
    }
    for (const node of changed) rewrite(node, glossary);
    // Its own changes are not English.
    observer.takeRecords();
  });
  observer.observe(root, { subtree: true, childList: true, characterData: true, attributeFilter: ATTRIBUTES });
}
