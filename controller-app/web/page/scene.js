// What the controller has sent so far: the texture, the shapes, and where they go. frame_encoder.hpp gives the format.

export const ATLAS_PX = 2048;
const LITERAL_RUN = 0xffffffff;

/**
 * @typedef {{x: number, y: number, width: number, height: number, coverage: Uint8Array}} Patch
 * @typedef {{vertices: Uint32Array, offsets: Int16Array, indices: Uint8Array | Uint16Array}} Shape
 * @typedef {{shape: number, dx: number, dy: number}} Placement
 */

class Reader {
  /** @param {ArrayBuffer} buffer */
  constructor(buffer) {
    this.buffer = buffer;
    this.view = new DataView(buffer);
    this.at = 0;
  }

  /** @param {number} size */
  skip(size) {
    this.at += size;
    return this.at - size;
  }

  /** @param {number} size */
  bytes(size) {
    return this.buffer.slice(this.skip(size), this.at);
  }

  u8() {
    return this.view.getUint8(this.skip(1));
  }

  u16() {
    return this.view.getUint16(this.skip(2), true);
  }

  u32() {
    return this.view.getUint32(this.skip(4), true);
  }
}

export class Scene {
  constructor() {
    this.width = 0;
    this.height = 0;
    /** A copy of the texture, from which a lost WebGL context is restored. */
    this.atlas = new Uint8Array(ATLAS_PX * ATLAS_PX);
    /** @type {Patch[]} Those that the painter has yet to copy. */
    this.patches = [];
    /** @type {Shape[]} */
    this.shapes = [];
    /** @type {Placement[]} */
    this.placements = [];
  }

  /** @param {ArrayBuffer} frame */
  take(frame) {
    const reader = new Reader(frame);
    reader.skip(1);
    if (reader.u8() !== 0) {
      this.shapes = [];
    }
    this.width = reader.u16();
    this.height = reader.u16();
    for (let count = reader.u32(); count > 0; count--) {
      this.takePatch(reader);
    }
    for (let count = reader.u32(); count > 0; count--) {
      const vertexCount = reader.u16();
      const indexCount = reader.u32();
      const vertices = reader.bytes(12 * vertexCount);
      const indices =
        vertexCount > 256 ? new Uint16Array(reader.bytes(2 * indexCount)) : new Uint8Array(reader.bytes(indexCount));
      this.shapes.push({ vertices: new Uint32Array(vertices), offsets: new Int16Array(vertices), indices });
    }
    this.takeRuns(reader);
  }

  /** @param {Reader} reader */
  takePatch(reader) {
    const [x, y, width, height] = [reader.u16(), reader.u16(), reader.u16(), reader.u16()];
    const coverage = new Uint8Array(width * height);
    for (let filled = 0; filled < coverage.length;) {
      const cover = reader.u8();
      const count = cover === 0 || cover === 255 ? 1 + reader.u8() : 1;
      coverage.fill(cover, filled, (filled += count));
    }
    for (let row = 0; row < height; row++) {
      this.atlas.set(coverage.subarray(row * width, (row + 1) * width), (y + row) * ATLAS_PX + x);
    }
    this.patches.push({ x, y, width, height, coverage });
  }

  /** @param {Reader} reader */
  takeRuns(reader) {
    const placements = [];
    while (reader.at < reader.buffer.byteLength) {
      const count = reader.u32();
      const source = reader.u32();
      for (let index = 0; index < count; index++) {
        placements.push(
          source === LITERAL_RUN
            ? { shape: reader.u16(), dx: reader.u32() | 0, dy: reader.u32() | 0 }
            : this.placements[source + index],
        );
      }
    }
    this.placements = placements;
  }
}
