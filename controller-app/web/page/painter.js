// Draws a scene with WebGL 1, which every tablet has.
import { ATLAS_PX } from "./scene.js";

const VERTEX_SHADER = `
  uniform vec2 size;
  attribute vec2 position, source;
  attribute vec4 colour;
  varying highp vec2 uv;
  varying lowp vec4 tint;
  void main() {
    uv = source / 32768.0;
    tint = colour;
    gl_Position = vec4((position / size / 4.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
  }`;

const FRAGMENT_SHADER = `
  uniform lowp sampler2D atlas;
  varying highp vec2 uv;
  varying lowp vec4 tint;
  void main() { gl_FragColor = vec4(tint.rgb, tint.a * texture2D(atlas, uv).a); }`;

const BATCH_VERTICES = 65535;
const BATCH_INDICES = 6 * BATCH_VERTICES;

export class Painter {
  /**
   * Throws if the browser has no WebGL.
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} onRestored
   */
  constructor(canvas, onRestored) {
    const gl = canvas.getContext("webgl", { alpha: false, antialias: false, depth: false });
    if (!gl) {
      throw new Error("This browser has no WebGL. Turn it on, or use another browser.");
    }
    this.canvas = canvas;
    this.gl = gl;
    /** @type {import("./scene.js").Scene | null} The one whose texture is loaded. */
    this.scene = null;
    /** @type {WebGLUniformLocation | null} */
    this.size = null;
    this.positions = new Float32Array(4 * BATCH_VERTICES);
    this.words = new Uint32Array(this.positions.buffer);
    this.indices = new Uint16Array(BATCH_INDICES);
    this.vertexCount = 0;
    this.indexCount = 0;
    this.prepare();
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => {
      this.prepare();
      onRestored();
    });
  }

  prepare() {
    const { gl } = this;
    const program = gl.createProgram();
    for (const source of [VERTEX_SHADER, FRAGMENT_SHADER]) {
      const shader = gl.createShader(source === VERTEX_SHADER ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
      if (!shader) {
        return; // lost again, and restored again in due course
      }
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    ["position", "source", "colour"].forEach((name, index) => {
      gl.bindAttribLocation(program, index, name);
      gl.enableVertexAttribArray(index);
    });
    gl.linkProgram(program);
    gl.useProgram(program);
    this.size = gl.getUniformLocation(program, "size");
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 16, 0);
    gl.vertexAttribPointer(1, 2, gl.UNSIGNED_SHORT, false, 16, 8);
    gl.vertexAttribPointer(2, 4, gl.UNSIGNED_BYTE, true, 16, 12);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.enable(gl.SCISSOR_TEST);
    this.scene = null;
  }

  /** @param {import("./scene.js").Scene} scene */
  loadTexture(scene) {
    const { gl } = this;
    const patches = scene.patches.splice(0);
    if (this.scene !== scene) {
      this.scene = scene;
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.ALPHA, ATLAS_PX, ATLAS_PX, 0, gl.ALPHA, gl.UNSIGNED_BYTE, scene.atlas);
      return;
    }
    for (const { x, y, width, height, coverage } of patches) {
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, gl.ALPHA, gl.UNSIGNED_BYTE, coverage);
    }
  }

  /** @param {import("./scene.js").Scene} scene */
  paint(scene) {
    const { gl, canvas } = this;
    if (canvas.width !== scene.width || canvas.height !== scene.height) {
      canvas.width = scene.width;
      canvas.height = scene.height;
    }
    this.loadTexture(scene);
    gl.viewport(0, 0, scene.width, scene.height);
    gl.uniform2f(this.size, scene.width, scene.height);
    let [x, y, left, top] = [0, 0, 0, 0];
    for (const { shape, dx, dy } of scene.placements) {
      if (shape === 0) {
        this.flush();
        [left, top] = [dx, dy];
      } else if (shape === 1) {
        gl.scissor(left, scene.height - dy, Math.max(dx - left, 0), Math.max(dy - top, 0));
      } else {
        x += dx;
        y += dy;
        this.add(scene.shapes[shape - 2], x, y);
      }
    }
    this.flush();
  }

  /**
   * @param {import("./scene.js").Shape} shape
   * @param {number} x
   * @param {number} y
   */
  add({ vertices, offsets, indices }, x, y) {
    const count = vertices.length / 3;
    if (this.vertexCount + count > BATCH_VERTICES || this.indexCount + indices.length > BATCH_INDICES) {
      this.flush();
    }
    for (let index = 0; index < indices.length; index++) {
      this.indices[this.indexCount++] = this.vertexCount + indices[index];
    }
    for (let vertex = 0; vertex < count; vertex++) {
      const out = 4 * this.vertexCount++;
      this.positions[out] = x + offsets[6 * vertex];
      this.positions[out + 1] = y + offsets[6 * vertex + 1];
      this.words[out + 2] = vertices[3 * vertex + 1];
      this.words[out + 3] = vertices[3 * vertex + 2];
    }
  }

  flush() {
    const { gl } = this;
    if (this.indexCount > 0) {
      gl.bufferData(gl.ARRAY_BUFFER, this.words.subarray(0, 4 * this.vertexCount), gl.STREAM_DRAW);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, this.indices.subarray(0, this.indexCount), gl.STREAM_DRAW);
      gl.drawElements(gl.TRIANGLES, this.indexCount, gl.UNSIGNED_SHORT, 0);
    }
    this.vertexCount = this.indexCount = 0;
  }
}
