// The data that payload.py wrote, and the questions that the page asks of it. Nodes are numbers.

const ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

const [SENT, RECEIVED] = ["#3d4a5c", "#d9a000"];

function unpacked(key, value) {
  if (value?.base64 === undefined) return value;
  const text = atob(value.base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAYS[value.dtype](bytes.buffer);
}

/** Colour number `i` of an array of red, green and blue bytes, as the integer 0xRRGGBBAA. */
const rgbaAt = (rgb, i) =>
  ((rgb[3 * i] << 24) | (rgb[3 * i + 1] << 16) | (rgb[3 * i + 2] << 8) | 255) >>> 0;
const textAt = (column, node) => column.texts[column.index[node]];

class Network {
  constructor(json) {
    Object.assign(this, JSON.parse(json, unpacked));
    this.nodes = this.names.map((_, node) => node);
    const radius = this.discs.radius;
    this.largestFirst = [...this.nodes].sort((a, b) => radius[b] - radius[a]);
  }

  colorOf(node) {
    return `#${rgbaAt(this.discs.rgb, node).toString(16).padStart(8, "0")}`;
  }

  /** The node's own id, where it is shown under another name. */
  idOf(node) {
    return this.ids && this.ids[node] !== this.names[node] ? this.ids[node] : null;
  }

  /** In the whole graph, or null if that is not known. */
  degreeOf(node) {
    return this.whole.degrees?.reduce((sum, degrees) => sum + degrees[node], 0) ?? null;
  }

  /** Roles are numbered as in Python's `Ties.split`: sending before receiving, positive first. */
  roleOf(receives, negative) {
    return this.directed ? receives + 2 * negative : Number(negative);
  }

  /** What tells one node's kinds of tie apart: the sign, or else the direction. Null for neither. */
  colorOfTie({ weight, receives }) {
    if (this.signed) return weight < 0 ? this.signColors.negative : this.signColors.positive;
    if (this.directed) return receives ? RECEIVED : SENT;
    return null;
  }

  /** The node's ties in the whole graph, as far as the page holds them, strongest first. */
  tiesOf(node) {
    const { start, v, w } = this.whole;
    const ties = [];
    const add = (other, weight, receives) => {
      const role = this.roleOf(receives, weight < 0);
      ties.push({
        other,
        weight,
        receives,
        role,
        degree: this.whole.degrees?.[this.roleOf(!receives, weight < 0)][other] ?? 0,
      });
    };
    for (let edge = start[node]; edge < start[node + 1]; edge++) add(v[edge], w[edge], false);
    for (let sender = 0, edge = v.indexOf(node); edge >= 0; edge = v.indexOf(node, edge + 1)) {
      while (start[sender + 1] <= edge) sender++;
      add(sender, w[edge], true);
    }
    return ties.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight) || b.degree - a.degree);
  }

  drawnDegreeOf(node) {
    const { u, v } = this.lines;
    return u.reduce((count, end, edge) => count + (end === node || v[edge] === node), 0);
  }
}
