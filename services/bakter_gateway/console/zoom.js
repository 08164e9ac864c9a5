// Fits a drawing to its frame, and lets it be zoomed and dragged. One too small to read keeps its size and scrolls.

/** Across, and down, where a little less is better than a line that loses its last strip. */
const SMALLEST_FITS = [0.76, 0.7];
const LARGEST_FIT = 1.75;
const LARGEST_FACTOR = 4;
const STEP = 1.25;
const WHEEL_PIXELS_A_STEP = 100;
const DRAG_FROM_PIXELS = 5;
const KEY_PIXELS = 80;

export const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Zoom {
  #frame;
  /** Of the fitted size. */
  #factor = 1;
  #drag = null;

  constructor(frame) {
    this.#frame = frame;
    new ResizeObserver(() => this.#resize()).observe(frame, { box: "border-box" });
    frame.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.#onKey(event));
    frame.addEventListener("pointerdown", (event) => this.#grab(event));
    frame.addEventListener("pointermove", (event) => this.#pull(event));
    frame.addEventListener("lostpointercapture", () => frame.classList.remove("dragged"));
    // The end of a drag must not choose what lies under the pointer, nor drop a choice.
    frame.addEventListener("click", (event) => this.#drag?.hasMoved && event.stopImmediatePropagation(), { capture: true });
  }

  show(drawing) {
    this.#frame.replaceChildren(drawing);
    this.fit();
  }

  /** The least that the drawing needs, to be read without panning. */
  get neededWidth() {
    return (this.#frame.firstElementChild?.viewBox.baseVal.width ?? 0) * SMALLEST_FITS[0];
  }

  fit() {
    this.#factor = 1;
    this.#resize();
  }

  /** What lies at the given spot of the window stays there. By default, that is the middle of the frame. */
  step(steps, spot) {
    const drawing = this.#frame.firstElementChild;
    if (!drawing) return;
    const [frame, before] = [this.#frame, drawing].map((element) => element.getBoundingClientRect());
    const { x, y } = spot ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    this.#factor *= STEP ** steps;
    this.#resize();
    const after = drawing.getBoundingClientRect();
    const grown = after.width / before.width;
    this.#frame.scrollBy(after.x + (x - before.x) * grown - x, after.y + (y - before.y) * grown - y);
  }

  #onWheel(event) {
    // A pinch comes as the wheel with Ctrl too.
    if (!event.ctrlKey) return;
    event.preventDefault();
    this.step(Math.max(-1, Math.min(1, -event.deltaY / WHEEL_PIXELS_A_STEP)), event);
  }

  #onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const steps = { "+": 1, "=": 1, "-": -1 }[event.key];
    const way = event.shiftKey && DIRECTIONS[event.key];
    const { x, y, width, height } = event.target.getBoundingClientRect();
    if (steps) this.step(steps, { x: x + width / 2, y: y + height / 2 });
    else if (event.key === "0") this.fit();
    else if (way) this.#frame.scrollBy(...way.map((sign) => sign * KEY_PIXELS));
    else return;
    event.preventDefault();
  }

  /** A finger scrolls the frame by itself. */
  #grab({ button, pointerType, x, y, target, offsetX, offsetY }) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight, scrollWidth, scrollHeight } = this.#frame;
    const isOnScrollbar = target === this.#frame && (offsetX > clientWidth || offsetY > clientHeight);
    const canMove = scrollWidth > clientWidth || scrollHeight > clientHeight;
    this.#drag = button === 0 && pointerType !== "touch" && canMove && !isOnScrollbar ? { x, y, scrollLeft, scrollTop } : null;
  }

  #pull({ buttons, pointerId, x, y }) {
    const drag = this.#drag;
    if (!drag || buttons !== 1) return;
    drag.hasMoved ||= Math.hypot(x - drag.x, y - drag.y) > DRAG_FROM_PIXELS;
    if (!drag.hasMoved) return;
    this.#frame.setPointerCapture(pointerId);
    this.#frame.classList.add("dragged");
    this.#frame.scrollTo(drag.scrollLeft + drag.x - x, drag.scrollTop + drag.y - y);
  }

  #resize() {
    const drawing = this.#frame.firstElementChild;
    if (!drawing || !this.#frame.offsetWidth) return;
    const { width, height } = drawing.viewBox.baseVal;
    const fits = [(this.#frame.offsetWidth - 2) / width, (this.#frame.offsetHeight - 2) / height];
    const whole = Math.min(...fits);
    const fitted = Math.min(LARGEST_FIT, ...fits.map((fit, axis) => Math.max(SMALLEST_FITS[axis], fit)));
    this.#factor = Math.max(Math.min(1, whole / fitted), Math.min(LARGEST_FACTOR, this.#factor));
    drawing.setAttribute("width", Math.floor(width * fitted * this.#factor));
    drawing.setAttribute("height", Math.floor(height * fitted * this.#factor));
  }
}
