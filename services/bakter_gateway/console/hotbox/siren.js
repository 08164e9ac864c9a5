// HB-10: the hot-box alarm's sound. It has its own output, and no setting reaches it.

const [LOWEST_HZ, HIGHEST_HZ] = [500, 1300];
const [SWEEPS, SWEEP_SECONDS, REST_SECONDS] = [3, 0.35, 0.75];
const LOUDNESS = 0.5;

/** Rising sweeps, unlike the steady tones of other alarms. */
function whoops(audio) {
  const { sampleRate } = audio;
  const perSweep = Math.round(SWEEP_SECONDS * sampleRate);
  const buffer = new AudioBuffer({ sampleRate, length: SWEEPS * perSweep + Math.round(REST_SECONDS * sampleRate) });
  const samples = buffer.getChannelData(0);
  for (let index = 0, phase = 0; index < SWEEPS * perSweep; index++) {
    const along = (index % perSweep) / perSweep;
    phase += (2 * Math.PI * (LOWEST_HZ + along * (HIGHEST_HZ - LOWEST_HZ))) / sampleRate;
    samples[index] = LOUDNESS * Math.min(1, 20 * along, 20 * (1 - along)) * Math.sin(phase);
  }
  return buffer;
}

export class Siren {
  #audio = new AudioContext();
  #playing = null;

  constructor(changed) {
    this.#audio.addEventListener("statechange", changed);
    for (const gesture of ["pointerdown", "pointerup", "keydown"]) {
      addEventListener(gesture, () => this.isBlocked && this.#audio.resume(), { capture: true });
    }
  }

  get isBlocked() {
    return this.#audio.state !== "running";
  }

  /** A loop needs no timer, which a tab in the background would slow down. */
  sound(wanted) {
    if (wanted === Boolean(this.#playing)) return;
    this.#playing?.stop();
    this.#playing = wanted ? new AudioBufferSourceNode(this.#audio, { buffer: whoops(this.#audio), loop: true }) : null;
    this.#playing?.connect(this.#audio.destination);
    this.#playing?.start();
  }
}
