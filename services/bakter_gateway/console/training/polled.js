// The answer to a call, asked for again every second.

import { call } from "../api.js";
import { COPY } from "../copy.js";

const POLL_MS = 1000;

export class Polled {
  answer = null;
  error = null;
  #method;
  #request = null;
  #changed;
  #timer;
  #asked = 0;

  constructor(method, changed = () => {}) {
    this.#method = method;
    this.#changed = changed;
  }

  follow(request, changed = this.#changed) {
    if (JSON.stringify(request) !== JSON.stringify(this.#request)) [this.answer, this.error] = [null, null];
    [this.#request, this.#changed] = [request, changed];
    return this.refresh();
  }

  stop() {
    clearTimeout(this.#timer);
    this.#asked++;
  }

  async refresh() {
    this.stop();
    const asked = this.#asked;
    const [answer, error] = await call(this.#method, this.#request).then((fresh) => [fresh, null], (failure) => [this.answer, failure]);
    if (asked !== this.#asked) return;
    [this.answer, this.error] = [answer, error];
    this.#timer = setTimeout(() => this.refresh(), POLL_MS);
    this.#changed();
  }
}

/** In a copy, the training that it is for. The strip follows it, and the page shows it too. */
export const ownTraining = COPY === null ? null : new Polled("GetTraining");
