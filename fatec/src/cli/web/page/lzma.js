// Unpacks the story's module. Browsers have only deflate built in, which leaves it a quarter larger.

/**
 * Reads the .lzma format as `pack` in assemble.rs writes it: with the length in its header, three
 * bits of context for a literal, and none from the position.
 * @param {Uint8Array} packed
 */
export function unpack(packed) {
  const out = new Uint8Array(new DataView(packed.buffer).getUint32(5, true));
  const coder = new RangeDecoder(packed, 13);
  const [isMatch, isRepeat, isOlder, isLong, isThird, isFourth] = models(6, 12);
  const [literals, slots] = [models(8, 0x300), models(4, 64)];
  const [nearBits, lowBits] = models(2, 128);
  const [matchLengths, repeatLengths] = [models(4, 256), models(4, 256)];

  /** @param {Uint16Array[]} model */
  const readLength = ([choice, short, middle, long]) => {
    if (!coder.bit(choice, 0)) return 2 + coder.tree(short, 3);
    return coder.bit(choice, 1) ? 18 + coder.tree(long, 8) : 10 + coder.tree(middle, 3);
  };

  /** @param {number} length */
  const readDistance = (length) => {
    const slot = coder.tree(slots[Math.min(length - 2, 3)], 6);
    if (slot < 4) return slot + 1;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + 1 + coder.reversedTree(nearBits, base - slot, bits);
    return base + 1 + (coder.plainBits(bits - 4) << 4) + coder.reversedTree(lowBits, 0, 4);
  };

  /** The last four distances, latest first. */
  const recent = [1, 1, 1, 1];
  // The state sums up the last few steps. It is below 7 after a literal.
  for (let at = 0, state = 0; at < out.length;) {
    if (!coder.bit(isMatch, state)) {
      const model = literals[at && out[at - 1] >> 5];
      out[at] = state < 7 ? coder.tree(model, 8) : coder.byteLike(model, out[at - recent[0]]);
      at++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length = 1;
    if (!coder.bit(isRepeat, state)) {
      length = readLength(matchLengths);
      recent.pop();
      recent.unshift(readDistance(length));
      state = state < 7 ? 7 : 10;
    } else {
      let age = coder.bit(isOlder, state);
      if (age && coder.bit(isThird, state)) age = 2 + coder.bit(isFourth, state);
      recent.unshift(...recent.splice(age, 1));
      if (age || coder.bit(isLong, state)) length = readLength(repeatLengths);
      state = state >= 7 ? 11 : length > 1 ? 8 : 9;
    }
    for (const end = at + length; at < end; at++) out[at] = out[at - recent[0]];
  }
  return out;
}

/**
 * Each entry of a model is the chance of a 0, out of 2048.
 * @param {number} count
 * @param {number} size
 */
function models(count, size) {
  return Array.from({ length: count }, () => new Uint16Array(size).fill(1024));
}

class RangeDecoder {
  #bytes;
  #at;
  /** Two unsigned numbers of 32 bits: the range, and the code within it. */
  #state;

  /**
   * @param {Uint8Array} bytes
   * @param {number} start
   */
  constructor(bytes, start) {
    this.#bytes = bytes;
    this.#at = start + 5;
    this.#state = Uint32Array.of(0xffffffff, new DataView(bytes.buffer).getUint32(start + 1));
  }

  /**
   * @param {Uint16Array} model
   * @param {number} index
   */
  bit(model, index) {
    const chance = model[index];
    const bit = this.#split((this.#state[0] >>> 11) * chance, false);
    model[index] = bit ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    return bit;
  }

  /** @param {number} count */
  plainBits(count) {
    let value = 0;
    while (count--) value = 2 * value + this.#split(this.#state[0] >>> 1, true);
    return value;
  }

  /**
   * @param {Uint16Array} model
   * @param {number} count How many bits, highest first.
   */
  tree(model, count) {
    let node = 1;
    while (node < 1 << count) node = 2 * node + this.bit(model, node);
    return node - (1 << count);
  }

  /**
   * @param {Uint16Array} model
   * @param {number} offset
   * @param {number} count How many bits, lowest first.
   */
  reversedTree(model, offset, count) {
    let value = 0;
    for (let place = 0, node = 1; place < count; place++) {
      const bit = this.bit(model, offset + node);
      node = 2 * node + bit;
      value |= bit << place;
    }
    return value;
  }

  /**
   * A byte whose model leans on `expected`, until a bit differs from that.
   * @param {Uint16Array} model
   * @param {number} expected
   */
  byteLike(model, expected) {
    let node = 1;
    for (let place = 7, isAlike = true; place >= 0; place--) {
      const guess = (expected >> place) & 1;
      const bit = this.bit(model, isAlike ? ((1 + guess) << 8) + node : node);
      node = 2 * node + bit;
      isAlike &&= bit === guess;
    }
    return node & 255;
  }

  /**
   * Narrows the range to the side of `bound` that holds the code, and says which that is.
   * @param {number} bound
   * @param {boolean} isEven Whether both sides are to be as wide.
   */
  #split(bound, isEven) {
    const state = this.#state;
    const bit = state[1] < bound ? 0 : 1;
    if (bit) state[1] -= bound;
    state[0] = bit && !isEven ? state[0] - bound : bound;
    if (state[0] < 1 << 24) {
      if (this.#at > this.#bytes.length) throw new Error("the page is damaged");
      state[0] <<= 8;
      state[1] = (state[1] << 8) | this.#bytes[this.#at++];
    }
    return bit;
  }
}
