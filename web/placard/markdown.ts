// Typesets Markdown. Elements are made from the parser's tokens, and only of the kinds below, so no text becomes markup.

import MarkdownIt, { type Token } from 'markdown-it';
import { resourceAddress } from '../lib/resources';
import { element } from '../page/dom';
import type { Typesetter } from './card';

const parser = new MarkdownIt('commonmark', { html: false, maxNesting: 20 });

/** The card's own title is an h3. */
const TAGS: Record<string, keyof HTMLElementTagNameMap> = {
  p: 'p', em: 'em', strong: 'strong', blockquote: 'blockquote', ul: 'ul', ol: 'ol', li: 'li',
  h1: 'h4', h2: 'h4', h3: 'h5', h4: 'h6', h5: 'h6', h6: 'h6',
};
const LINK_PROTOCOLS = ['https:', 'http:', 'mailto:'];
/** Not SVG, which is a document with scripts when it is opened by itself. internal/exhibit/placard.go packs the same. */
const PICTURE = /\.(png|jpe?g|gif|webp)$/i;
/** Emphasis is not bound by the parser's own limit, and a browser's layout recurses. */
const DEEPEST_NESTING = 40;

function resolve(address: unknown, base: URL): URL | undefined {
  try {
    return new URL(String(address), base);
  } catch {
    return undefined;
  }
}

export class Markdown implements Typesetter {
  /** Addresses are relative to `base`, the manifest's. Unless it `leadsAway`, a link only shows where it would go. */
  constructor(
    readonly base: URL,
    readonly leadsAway: boolean,
  ) {}

  blocks(text: string): Node[] {
    return [this.#build(parser.parse(text, {}))];
  }

  line(text: string): Node[] {
    return [this.#build(parser.parseInline(text, {}))];
  }

  #build(tokens: Token[]): DocumentFragment {
    const whole = document.createDocumentFragment();
    const open: ParentNode[] = [];
    for (const token of tokens) {
      const parent = open.at(-1) ?? whole;
      if (token.nesting < 0) open.pop();
      else if (token.nesting === 0) parent.append(this.#leaf(token));
      // The paragraphs of a tight list are hidden.
      else open.push(token.hidden || open.length >= DEEPEST_NESTING ? parent : parent.appendChild(this.#container(token)));
    }
    return whole;
  }

  #container(token: Token): HTMLElement {
    if (token.tag === 'a') return this.#link(token);
    const made = element(TAGS[token.tag] ?? 'span');
    if (token.block && token.tag !== 'li') made.dir = 'auto';
    if (made instanceof HTMLOListElement) made.start = Number(token.attrGet('start') ?? 1);
    return made;
  }

  #leaf(token: Token): Node | string {
    switch (token.type) {
      case 'inline':
        return this.#build(token.children ?? []);
      case 'image':
        return this.#picture(token);
      case 'code_inline':
        return element('code', {}, token.content);
      case 'code_block':
      case 'fence':
        return element('pre', {}, token.content);
      case 'softbreak':
        return '\n';
      case 'hardbreak':
        return element('br');
      case 'hr':
        return element('hr');
      default:
        return token.content;
    }
  }

  #link(token: Token): HTMLElement {
    const url = resolve(token.attrGet('href'), this.base);
    if (!url || !LINK_PROTOCOLS.includes(url.protocol)) return element('span');
    // In a new tab, since leaving would end the machine.
    if (this.leadsAway) return element('a', { href: url.href, target: '_blank', rel: 'noopener noreferrer', title: String(token.attrGet('title') ?? '') });
    const shown = element('span');
    if (token.markup !== 'autolink') shown.dataset.address = url.href;
    return shown;
  }

  /** One from elsewhere would tell another site of each visit, and be missing offline: its description stands for it. */
  #picture(token: Token): Node | string {
    const alt = parser.renderer.renderInlineAsText(token.children ?? [], parser.options, {});
    const url = resolve(token.attrGet('src'), this.base);
    if (!url?.href.startsWith(new URL('.', this.base).href) || !PICTURE.test(url.pathname)) return alt;
    // Browsers go by a picture's contents, whichever picture's type it is given.
    return element('img', { alt, title: String(token.attrGet('title') ?? ''), src: resourceAddress(url, 'image/png') });
  }
}
