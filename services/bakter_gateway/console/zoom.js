// Fits the drawing to its frame. One that would be too small to read keeps its size and scrolls.

const SMALLEST_FIT = 0.7;
const LARGEST_FIT = 1.75;
const STEP = 1.25;
const MOST_STEPS = 6;

export class Zoom {
  #frame;
  #steps = 0;

  constructor(frame) {
    this.#frame = frame;
    new ResizeObserver(() => this.#resize()).observe(frame, { box: "border-box" });
  }

  show(drawing) {
    this.#steps = 0;
    this.#frame.replaceChildren(drawing);
    this.#resize();
  }

  /** Zooms about the middle of the frame. */
  step(direction) {
    const frame = this.#frame;
    const across = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    const down = (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight;
    this.#steps = Math.max(-MOST_STEPS, Math.min(MOST_STEPS, this.#steps + direction));
    this.#resize();
    frame.scrollTo(across * frame.scrollWidth - frame.clientWidth / 2, down * frame.scrollHeight - frame.clientHeight / 2);
  }

  #resize() {
    const drawing = this.#frame.firstElementChild;
    if (!drawing) return;
    const { width, height } = drawing.viewBox.baseVal;
    const fit = Math.min((this.#frame.offsetWidth - 2) / width, (this.#frame.offsetHeight - 2) / height);
    const scale = Math.max(SMALLEST_FIT, Math.min(LARGEST_FIT, fit)) * STEP ** this.#steps;
    drawing.setAttribute("width", Math.floor(width * scale));
    drawing.setAttribute("height", Math.floor(height * scale));
  }
}
