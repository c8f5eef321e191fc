// The columns that BokehJS draws. Sizes and opacities follow the still picture's, in _node_link.py.

const TAPER = [1.9, 0.4]; // an arc's width at its two ends, beside a line's
const HEAD_AT = 0.6; // of an arc's length
const ALL_WITH_HEADS = 300; // arcs
const ROOM_FOR_A_HEAD = 30; // pixels
const FEW_PICKED = 600; // so few nodes are enlarged, if they would be specks
const DIMMED = 0.12; // the opacity of what is not picked out

/**
 * A line is {u, v, color, width, opacity}, where 1 is the usual width and opacity. The more of the
 * view the lines would cover, the fainter they become.
 */
function lineColumns(lines, network, view, boldness = 1) {
  const { x, y } = network.discs;
  const usual = clamp(0.13 * view.usualRadius + 0.13, 0.3, 1.1) * Math.sqrt(boldness);
  let ink = 0;
  for (const { u, v, width, opacity } of lines) {
    const length = Math.hypot(x[u] - x[v], y[u] - y[v]) * view.scale;
    ink += Math.min(length, view.width / 2) * width * usual * opacity;
  }
  const alpha = clamp((0.1 * boldness) / (ink / view.inkedArea) ** 0.7, 0.025 * boldness, Math.min(0.55 * boldness, 0.8));
  const looks = {
    color: lines.map((line) => line.color),
    alpha: lines.map((line) => alpha * line.opacity),
  };
  if (network.directed) return arrowColumns(lines, looks, network, view, usual);
  return {
    ...looks,
    x0: lines.map((line) => x[line.u]),
    y0: lines.map((line) => y[line.u]),
    x1: lines.map((line) => x[line.v]),
    y1: lines.map((line) => y[line.v]),
    width: lines.map((line) => line.width * usual),
  };
}

/** Wedges: one for each arc, which narrows towards its receiver, and then the arrowheads. */
function arrowColumns(lines, { color, alpha }, network, view, usual) {
  const { x, y } = network.discs;
  const [xs, ys] = [[], []];
  const lengthOf = ({ u, v }) => Math.hypot(x[v] - x[u], y[v] - y[u]) * view.scale || 1;
  const addWedge = (line, base, tip, baseWidth, tipWidth) => {
    const { u, v } = line;
    const [dx, dy, length] = [x[v] - x[u], y[v] - y[u], lengthOf(line)];
    const corners = [[base, baseWidth], [tip, tipWidth], [tip, -tipWidth], [base, -baseWidth]];
    xs.push(corners.map(([along, width]) => x[u] + along * dx - (width / 2 / length) * dy));
    ys.push(corners.map(([along, width]) => y[u] + along * dy + (width / 2 / length) * dx));
  };
  for (const line of lines) addWedge(line, 0, 1, ...TAPER.map((share) => share * usual * line.width));
  const few = lines.length <= ALL_WITH_HEADS;
  const size = few ? 10 : 7;
  const long = (line) => lengthOf(line) > 2 * ROOM_FOR_A_HEAD;
  for (const line of few ? lines : heaviestInEachSquare(lines.filter(long), view)) {
    const half = size / 2 / lengthOf(line);
    addWedge(line, HEAD_AT - half, HEAD_AT + half, 0.65 * size, 0);
    color.push(line.color);
    alpha.push(0.8 * Math.sqrt(line.opacity));
  }
  return { xs, ys, color, alpha };
}

function heaviestInEachSquare(lines, view) {
  const heaviest = new Map();
  for (const line of lines) {
    const along = (placeOf) => placeOf(line.u) + HEAD_AT * (placeOf(line.v) - placeOf(line.u));
    const square = [view.leftOf, view.topOf].map((placeOf) => Math.floor(along(placeOf) / ROOM_FOR_A_HEAD)).join();
    if (!(heaviest.get(square)?.width >= line.width)) heaviest.set(square, line);
  }
  return heaviest.values();
}

/** The sparsifier's edges that have an end in view. Those that only pass by would be clutter. */
function drawnLines(network, inView, picked) {
  const { u, v, rgb, widthPercent, opacityPercent } = network.lines;
  const lines = [];
  for (let edge = 0; edge < u.length; edge++) {
    if (!inView[u[edge]] && !inView[v[edge]]) continue;
    if (picked && !picked[u[edge]] && !picked[v[edge]]) continue;
    const [width, opacity] = [widthPercent[edge] / 100, opacityPercent[edge] / 100];
    lines.push({ u: u[edge], v: v[edge], color: rgbaAt(rgb, edge), width, opacity });
  }
  return lines;
}

/** One node's ties in the whole graph, with the strongest on top. */
function tieLines(network, node, ties) {
  const usual = Math.abs(ties[Math.floor(ties.length / 4)]?.weight);
  const faintness = clamp(7 / Math.sqrt(ties.length), 0.3, 1); // they all meet in one place
  const lineOf = (tie) => {
    const strength = Math.abs(tie.weight) / usual;
    const [u, v] = tie.receives ? [tie.other, node] : [node, tie.other];
    const color = network.colorOfTie(tie) ?? rgbaAt(network.discs.rgb, tie.other);
    return { u, v, color, width: clamp(strength ** 0.5, 0.6, 2.2), opacity: faintness * clamp(strength, 0.3, 1) };
  };
  return ties.map(lineOf).reverse();
}

/** Picked nodes lie on top of the dimmed ones, and named nodes have a dark rim. */
function discColumns(network, view, picked, rimmed) {
  const { x, y, rgb } = network.discs;
  const nodes = picked ? [...network.nodes].sort((a, b) => picked[a] - picked[b]) : network.nodes;
  const isFew = picked && nodes.filter((node) => picked[node]).length < FEW_PICKED;
  const radiusOf = (node) => Math.max(view.radiusOf(node), rimmed.has(node) || (isFew && picked[node]) ? 2.2 : 0);
  return {
    x: nodes.map((node) => x[node]),
    y: nodes.map((node) => y[node]),
    size: nodes.map((node) => 2 * radiusOf(node)),
    color: nodes.map((node) => rgbaAt(rgb, node)),
    alpha: nodes.map((node) => (!picked || picked[node] ? 1 : DIMMED)),
    rim: nodes.map((node) => (rimmed.has(node) ? 0x1a1a1aff : 0xffffffff)),
    rimWidth: nodes.map((node) => (rimmed.has(node) ? 0.8 : clamp(0.2 * radiusOf(node) - 0.3, 0, 0.8))),
  };
}
