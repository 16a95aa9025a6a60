// A limit on how often the worker writes to the page, which must stay able to hear Stop.
//
// What is held back waits until the program next writes or waits. So a burst is allowed, and only a
// flood is gathered into batches.

export class Allowance {
  #burst;
  #perMillisecond;
  #left;
  #counted = performance.now();

  constructor({ burst, perSecond }) {
    this.#left = this.#burst = burst;
    this.#perMillisecond = perSecond / 1000;
  }

  /** Says whether one more message may go now, and counts it if so. */
  take() {
    const now = performance.now();
    this.#left = Math.min(this.#burst, this.#left + (now - this.#counted) * this.#perMillisecond);
    this.#counted = now;
    if (this.#left < 1) return false;
    this.#left -= 1;
    return true;
  }
}
