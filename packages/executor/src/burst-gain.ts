/** Bursts are judged once there have been this many, and they have taken this many milliseconds. */
const EVIDENCE = { bursts: 24, milliseconds: 100 };

/** Milliseconds for which the caller then works alone: the least, which doubles while bursts keep losing, and the most. */
const REST = { least: 500, most: 8000 };

/** Bursts lose if the caller waits for more than this share of the time that the others' inputs would have taken it. */
const WAITING = 0.7;

/** Tells when other processes have the cores, so that the calling thread does a burst sooner than its helpers would. */
export class BurstGain {
  #bursts = 0;
  #spared = 0;
  #waited = 0;
  #rest = REST.least;
  #aloneUntil = 0;

  /** All times are in milliseconds. */
  isWorthSharing(now: number): boolean {
    return now >= this.#aloneUntil;
  }

  /** Notes a burst whose other inputs would have taken the caller `spared`, and for which it `waited`. */
  note(spared: number, waited: number, now: number): void {
    this.#spared += spared;
    this.#waited += waited;
    if (++this.#bursts < EVIDENCE.bursts || this.#spared + this.#waited < EVIDENCE.milliseconds) return;
    const loses = this.#waited > WAITING * this.#spared;
    if (loses) this.#aloneUntil = now + this.#rest;
    this.#rest = loses ? Math.min(2 * this.#rest, REST.most) : REST.least;
    this.#bursts = this.#spared = this.#waited = 0;
  }
}
