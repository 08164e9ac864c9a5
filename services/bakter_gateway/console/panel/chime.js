// The sound of alarms other than a hot box's, which has its siren.

const TONE_SECONDS = 0.16;

/** By priority. The more urgent ones come again until they are acknowledged. */
const SOUNDS = {
  1: { tones: [988, 740, 988, 740, 988, 740], everySeconds: 10 },
  2: { tones: [880, 660, 880], everySeconds: 60 },
  3: { tones: [660, 880], everySeconds: Infinity },
  4: { tones: [660], everySeconds: Infinity },
};
const FALLING_TONES = [784, 587, 440, 330];

/** Browsers allow no sound before the first click or key. */
export const isSoundBlocked = () => navigator.userActivation?.hasBeenActive === false;

const soundOf = (alarms) => SOUNDS[Math.min(...alarms.map(({ priority }) => priority))] ?? SOUNDS[2];

export class Chime {
  #heard = new Set();
  #audio = null;
  #soundedAt = 0;

  /** Takes the alarms that nobody has acknowledged. Nobody is reminded who could not make it stop. */
  follow(waiting, mayAcknowledge) {
    // What could not sound does not count as heard.
    if (isSoundBlocked()) return;
    const key = ({ site, id, raised }) => `${site} ${id} ${raised}`;
    const fresh = waiting.filter((alarm) => !this.#heard.has(key(alarm)));
    const isDue = waiting.length > 0 && Date.now() - this.#soundedAt >= soundOf(waiting).everySeconds * 1000;
    this.#heard = new Set(waiting.map(key));
    if (isDue && mayAcknowledge) this.#play(soundOf(waiting).tones);
    else if (fresh.length) this.#play(soundOf(fresh).tones);
  }

  fallSilent() {
    if (!isSoundBlocked()) this.#play(FALLING_TONES);
  }

  #play(tones) {
    const audio = (this.#audio ??= new AudioContext());
    this.#soundedAt = Date.now();
    tones.forEach((frequency, index) => {
      const start = audio.currentTime + index * TONE_SECONDS;
      const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
      volume.gain.setValueAtTime(0.15, start).exponentialRampToValueAtTime(0.01, start + TONE_SECONDS);
      tone.connect(volume).connect(audio.destination);
      tone.onended = () => volume.disconnect();
      tone.start(start);
      tone.stop(start + TONE_SECONDS);
    });
  }
}
