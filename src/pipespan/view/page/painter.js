// Draws the bodies of view/solids.py with WebGL. It knows sheets, lines and tubes, and nothing of pipelines.
const plus = (a, b, share = 1) => [a[0] + share * b[0], a[1] + share * b[1], a[2] + share * b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => plus([0, 0, 0], a, 1 / (Math.hypot(...a) || 1));
const SIDES = 12;

function triples(columns, size) {
  const [x, y, z] = columns.map((steps) => climb(steps, size));
  return x.map((_, index) => [x[index], y[index], z[index]]);
}

// Each of these hands `emit` its vertices: a point, a normal, and the place along the body that has the colour.
const VERTICES = {
  lines(body, points, emit) {
    const count = body.shape.at(-1);
    points.forEach((point, index) => {
      if (index % count) for (const end of [index - 1, index]) emit(points[end], [0, 0, 1], end % count);
    });
  },
  sheets(body, points, emit) {
    const [, rows, count] = body.shape;
    points.forEach((point, index) => {
      if (index % count === count - 1 || Math.floor(index / count) % rows === rows - 1) return;
      const [a, b, c, d] = [index, index + 1, index + count + 1, index + count];
      const normal = unit(cross(plus(points[c], points[a], -1), plus(points[d], points[b], -1)));
      for (const corner of [a, b, c, a, c, d]) emit(points[corner], normal, corner % count);
    });
  },
  tube(body, axis, emit) {
    const last = axis.length - 1;
    const outward = axis.map((point, index) => {
      // The direction is taken over a radius, to round off kinks.
      let [before, after] = [index, index];
      while (before > 0 && point[0] - axis[before][0] < body.size) before--;
      while (after < last && axis[after][0] - point[0] < body.size) after++;
      const chord = plus(axis[after], axis[before], -1);
      const side = unit(cross([0, 0, 1], chord));
      const up = unit(cross(chord, side));
      const angles = Array.from({ length: SIDES + 1 }, (_, step) => (2 * Math.PI * step) / SIDES);
      return angles.map((angle) => plus(plus([0, 0, 0], side, Math.cos(angle)), up, Math.sin(angle)));
    });
    const wall = (ring, step, normal = outward[ring][step]) =>
      emit(plus(axis[ring], outward[ring][step], body.size), normal, ring);
    for (let step = 0; step < SIDES; step++) {
      for (let ring = 0; ring < last; ring++) {
        for (const [along, around] of [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]]) wall(ring + along, step + around);
      }
      for (const end of [0, last]) {
        emit(axis[end], [1, 0, 0], end);
        for (const around of [0, 1]) wall(end, step + around, [1, 0, 0]);
      }
    }
  },
};

const VERTEX_SHADER = `
attribute vec3 point, normal, colour;
uniform mat3 turn;
uniform vec3 centre, scale;
uniform vec2 shift;
uniform float lit;
varying vec3 shade;
void main() {
  gl_Position = vec4((point - centre) * turn * scale + vec3(shift, 0.0), 1.0);
  shade = colour * mix(1.0, 0.5 + 0.58 * abs(dot(normal * turn, vec3(0.2, 0.4, 0.894))), lit);
}`;
const FRAGMENT_SHADER = `
precision mediump float;
uniform float opacity;
varying vec3 shade;
void main() { gl_FragColor = vec4(shade, opacity); }`;

class Painter {
  constructor(gl, grain) {
    Object.assign(this, { gl, grain, bodies: [], program: gl.createProgram() });
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    ["point", "normal", "colour"].forEach((name, index) => {
      gl.bindAttribLocation(this.program, index, name);
      gl.enableVertexAttribArray(index);
    });
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    for (const feature of [gl.DEPTH_TEST, gl.BLEND]) gl.enable(feature);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
    gl.clearColor(1, 1, 1, 1);
  }

  load(bodies) {
    for (const body of this.bodies) this.gl.deleteBuffer(body.buffer);
    this.bodies = bodies.map((body) => ({
      ...body,
      points: triples(body.points, this.grain),
      motion: body.motion && triples(body.motion, this.grain),
      colours: triples(body.colours, 1 / 255),
      buffer: this.gl.createBuffer(),
    }));
    // What can be seen through is drawn last.
    this.bodies.sort((a, b) => b.opacity - a.opacity);
  }

  // `axes` point right, up and at the eye. `zoom` is in pixels to the scene's unit, and `shift` in pixels.
  paint({ axes, centre, zoom, shift }, share) {
    const { gl } = this;
    const [width, height] = [gl.canvas.clientWidth, gl.canvas.clientHeight];
    const uniform = (name) => gl.getUniformLocation(this.program, name);
    gl.viewport(0, 0, gl.canvas.width, gl.canvas.height);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniform("turn"), false, axes.flat());
    gl.uniform3fv(uniform("centre"), centre);
    gl.uniform3f(uniform("scale"), (2 * zoom) / width, (2 * zoom) / height, -1 / 200);
    gl.uniform2f(uniform("shift"), (2 * shift[0]) / width, (-2 * shift[1]) / height);
    for (const body of this.bodies) {
      gl.bindBuffer(gl.ARRAY_BUFFER, body.buffer);
      if (body.count === undefined || (body.motion && body.share !== share)) this.fill(body, share);
      for (const index of [0, 1, 2]) gl.vertexAttribPointer(index, 3, gl.FLOAT, false, 36, 12 * index);
      gl.uniform1f(uniform("lit"), body.lit);
      gl.uniform1f(uniform("opacity"), body.opacity);
      gl.depthMask(body.opacity === 1);
      gl.drawArrays(body.kind === "lines" ? gl.LINES : gl.TRIANGLES, 0, body.count);
    }
  }

  fill(body, share) {
    const points = body.motion ? body.points.map((point, index) => plus(point, body.motion[index], share)) : body.points;
    const values = [];
    VERTICES[body.kind](body, points, (point, normal, along) =>
      values.push(...point, ...normal, ...(body.colours[along] ?? body.colours[0])),
    );
    this.gl.bufferData(this.gl.ARRAY_BUFFER, new Float32Array(values), this.gl.DYNAMIC_DRAW);
    Object.assign(body, { count: values.length / 9, share });
  }
}
