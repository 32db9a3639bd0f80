// Lays the X windows over an element of the page. The canvas is clipped to them, so that elsewhere the page shows
// through and gets the pointer.

import { toggleFullScreen } from '../console/full-screen';
import type { Display } from '../lib/display';
import { EMPTY_SCENE, type Frame, type Scene } from '../lib/protocol';
import { element } from '../page/dom';
import type { DisplaySize } from '../quadrant';
import style from './desktop.css';
import { type Feed, feedOf } from './feed';
import { around, type Point, toPath } from './geometry';
import { Keyboard } from './keyboard';
import { centred, confined, cornered, pinched, type Placement } from './lens';
import { Mouse } from './mouse';
import { Outline } from './outline';
import { drawCursor, Painter } from './painter';
import { Rescue, toolBar } from './tools';
import { Touches, type Zoom } from './touch';

/** From this many device pixels a pixel, it does not show that some are one larger than others. */
const EVEN_ENOUGH = 3;
/** How long the view must keep a size, or the screen stay empty, before the rest follows. */
const SETTLING_MS = 200;
/** Safari's limit. */
const MOST_CANVAS_PIXELS = 1 << 24;

export interface DesktopListener {
  /** The scale at which a pixel of the screen is about one CSS pixel, and a whole number of the device's. */
  naturalScale(): number;
  /** The size of a screen that fills a view, and has at least the size `least` if it may choose. */
  screenFor(view: DisplaySize, least: DisplaySize): DisplaySize;
  sceneChanged(scene: Scene): void;
  /** Whether a new window may take the keyboard. */
  mayFocus(): boolean;
}

export class Desktop implements Zoom {
  readonly #feed: Feed;
  readonly #display: Display;
  readonly #listener: DesktopListener;
  readonly #canvas = element('canvas', { className: 'x-screen', role: 'img', ariaLabel: 'X windows' });
  readonly #shadow = element('div', { className: 'x-shadow' });
  /** Stands in for the cursor while a script has the pointer. */
  readonly #sprite = element('canvas', { className: 'x-sprite', hidden: true });
  readonly #stage = element('div', { className: 'x-stage' });
  readonly #view = element('div', { className: 'x-view' }, this.#stage);
  readonly #layer = element('div', { className: 'x-layer', hidden: true }, this.#view);
  readonly #painter: Painter;
  readonly #outline: Outline;
  readonly #keyboard: Keyboard;
  readonly #mouse: Mouse;
  readonly #rescue: Rescue;
  #scene = EMPTY_SCENE;
  #emptying: ReturnType<typeof setTimeout> | undefined;
  #fitted: Placement = { x: 0, y: 0, scale: 1 };
  #zoomed: Placement | undefined;

  constructor(display: Display, host: HTMLElement, listener: DesktopListener, signal: AbortSignal) {
    const feed = (this.#feed = feedOf(display));
    this.#display = display;
    this.#listener = listener;
    this.#painter = new Painter(feed, this.#canvas);
    this.#outline = new Outline(feed);
    this.#keyboard = new Keyboard(feed, signal);
    this.#mouse = new Mouse(feed, this.#canvas, this.#view, this.#keyboard, signal);
    this.#rescue = new Rescue(feed);
    new Touches(this.#view, this.#mouse, this.#keyboard, signal, this);

    this.#stage.append(this.#shadow, this.#outline.canvas, this.#canvas, this.#sprite);
    this.#layer.append(this.#keyboard.field, toolBar(this.#keyboard, this.toggleFullScreen.bind(this)), this.#rescue.notice);
    this.#mount(host, signal);

    this.#mouse.onButtons = () => {
      this.#rescue.noteClick();
      if (this.#mouse.buttons !== 0) return;
      this.#outline.hide();
      this.#layOut();
    };
    display.onScriptedPointer = (x, y) => {
      this.#sprite.hidden = false;
      this.#sprite.style.translate = `${x}px ${y}px`;
    };
    this.#view.addEventListener('pointermove', () => (this.#sprite.hidden = true));
    feed.watch(this.#show.bind(this), signal);
  }

  get isZoomed(): boolean {
    return this.#zoomed !== undefined;
  }

  /** Takes the keyboard, and says whether there was a window to take it. */
  focus(): boolean {
    this.#keyboard.focus();
    return this.#keyboard.focused;
  }

  toggleFullScreen(): void {
    void toggleFullScreen(this.#layer).then(this.focus.bind(this));
  }

  pinch(from: Point, to: Point, ratio: number): void {
    const corner = this.#view.getBoundingClientRect();
    const within = ({ x, y }: Point) => ({ x: x - corner.x, y: y - corner.y });
    this.#zoomed = pinched(this.#zoomed ?? this.#fitted, this.#fitted, within(from), within(to), ratio);
    this.#layOut();
  }

  #mount(host: HTMLElement, signal: AbortSignal): void {
    const root = host.getRootNode() as Document | ShadowRoot;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(style);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    host.append(this.#layer);
    let settling: ReturnType<typeof setTimeout> | undefined;
    const observer = new ResizeObserver(() => {
      clearTimeout(settling);
      settling = setTimeout(this.#fitScreen.bind(this, host), SETTLING_MS);
      this.#layOut();
    });
    observer.observe(host);
    observer.observe(this.#view);
    // A change of zoom may leave the view's size in CSS pixels as it was.
    addEventListener('resize', this.#layOut.bind(this), { signal });
    this.#layer.addEventListener('fullscreenchange', this.#layOut.bind(this));
    signal.addEventListener('abort', () => {
      observer.disconnect();
      clearTimeout(this.#emptying);
      // First, so that the focus can be passed on.
      this.#listener.sceneChanged(EMPTY_SCENE);
      this.#layer.remove();
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
    });
  }

  /** The screen follows the view's size, but no window is left outside it. */
  #fitScreen(host: HTMLElement): void {
    const view = this.#layer.hidden ? host : this.#view;
    // Before the first frame, a snapshot's windows are not known.
    if (this.#scene === EMPTY_SCENE || this.#keyboard.softKeyboardShown || view.clientWidth === 0) return;
    const windows = this.#display.frameless ? [] : this.#scene.region;
    const size = this.#listener.screenFor(view.getBoundingClientRect(), around([{ x: 0, y: 0, width: 0, height: 0 }, ...windows]));
    const { width, height } = this.#feed.whole;
    if (size.width !== width || size.height !== height) this.#display.resize(size);
  }

  #isFullScreen(): boolean {
    return this.#layer.matches(':fullscreen');
  }

  #show(frame: Frame): void {
    const { scene, cursor, damage } = frame;
    this.#painter.paint(frame);
    if (cursor) {
      drawCursor(this.#sprite, cursor);
      this.#sprite.style.margin = `${-cursor.y}px ${-cursor.x}px`;
    }
    if (scene) this.#arrange(scene);
    else if (this.#stage.offsetWidth !== frame.width || this.#stage.offsetHeight !== frame.height) this.#layOut();
    if (this.#scene.grabber !== 0 && this.#mouse.buttons !== 0) this.#outline.paint(damage);
    this.#rescue.noteFrame(frame);
  }

  #arrange(scene: Scene): void {
    clearTimeout(this.#emptying);
    this.#layer.style.setProperty('--windows', toPath(scene.region));
    // The program must hear of a click elsewhere, which closes its menu.
    this.#layer.classList.toggle('x-grabbed', scene.grabber !== 0);
    // The last window may be gone only to get its frame, or to make way for another.
    if (scene.region.length === 0 && !this.#layer.hidden) this.#emptying = setTimeout(this.#adopt.bind(this, scene), SETTLING_MS);
    else this.#adopt(scene);
  }

  #adopt(scene: Scene): void {
    // A program gets the window ids of one that has just gone.
    const isKnown = ({ id, pid }: Scene['windows'][number]) => this.#scene.windows.some((old) => old.id === id && old.pid === pid);
    const isEmpty = scene.region.length === 0;
    const hasNews = this.#layer.hidden || !scene.windows.every(isKnown);
    const takesFocus = !isEmpty && hasNews && this.#listener.mayFocus();
    this.#scene = scene;
    this.#listener.sceneChanged(scene);
    if (isEmpty && this.#isFullScreen()) this.toggleFullScreen();
    this.#layer.hidden = isEmpty;
    this.#layOut();
    if (takesFocus) this.focus();
  }

  #layOut(): void {
    const { region } = this.#scene;
    const { whole } = this.#feed;
    if (region.length === 0) return;
    const alone = this.#display.frameless || this.#isFullScreen();
    this.#layer.classList.toggle('x-alone', alone);
    const view = this.#view.getBoundingClientRect();
    if (view.width === 0 || view.height === 0) return;
    // The picture must hold still under a drag, and under a phone's keyboard.
    if (this.#mouse.buttons === 0 && !this.#keyboard.softKeyboardShown) {
      if (alone) this.#fitted = centred(this.#display.frameless ? around(region) : whole, view);
      else this.#fitted = cornered(around(region), view, this.#listener.naturalScale());
    }
    this.#zoomed &&= confined(this.#zoomed, whole, view);
    this.#place(this.#zoomed ?? this.#fitted, view);
  }

  #place({ x, y, scale }: Placement, corner: Point): void {
    const { width, height } = this.#feed.whole;
    const onDevicePixel = (offset: number, start: number) => Math.round((start + offset) * devicePixelRatio) / devicePixelRatio - start;
    const transform = `translate(${onDevicePixel(x, corner.x)}px, ${onDevicePixel(y, corner.y)}px) scale(${scale})`;
    Object.assign(this.#stage.style, { width: `${width}px`, height: `${height}px`, transform });

    // At a scale that is not whole, the browser smooths down from the next whole one, which blurs only the seams.
    const onDevice = scale * devicePixelRatio;
    const above = Math.ceil(onDevice);
    const isWhole = Math.abs(onDevice - Math.round(onDevice)) < 0.001;
    const smooth = onDevice < 1 ? !isWhole : !isWhole && onDevice < EVEN_ENOUGH && width * height * above ** 2 <= MOST_CANVAS_PIXELS;
    this.#canvas.style.imageRendering = smooth ? 'auto' : 'pixelated';
    this.#painter.oversample(smooth ? above : 1);
    this.#painter.scaleCursor(Math.max(1, Math.round(onDevice)));
  }
}
