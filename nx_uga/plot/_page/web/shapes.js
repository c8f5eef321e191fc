// The columns that BokehJS draws. Sizes and opacities follow the still picture's, in _node_link.py.

const MANY_LINES = 12000; // more are slow: they do not taper, and are hidden during a gesture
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
  const usual = clamp(0.13 * view.usualRadius + 0.13, 0.4, 1.1) * Math.sqrt(boldness);
  let ink = 0;
  for (const line of lines)
    ink += Math.min(view.lengthOf(line), view.width / 2) * line.width * usual * line.opacity;
  const alpha = clamp(
    (0.1 * boldness) / (ink / view.inkedArea) ** 0.7,
    0.025 * boldness,
    Math.min(0.55 * boldness, 0.8),
  );
  const tapered = network.directed && lines.length <= MANY_LINES;
  const plain = tapered ? [] : lines;
  const segments = {
    x0: plain.map((line) => x[line.u]),
    y0: plain.map((line) => y[line.u]),
    x1: plain.map((line) => x[line.v]),
    y1: plain.map((line) => y[line.v]),
    width: plain.map((line) => line.width * usual),
    color: plain.map((line) => line.color),
    alpha: plain.map((line) => alpha * line.opacity),
  };
  const shafts = (tapered ? lines : []).map((line) => ({
    line,
    span: [0, 1],
    widths: TAPER.map((share) => share * usual * line.width),
    alpha: alpha * line.opacity,
  }));
  const heads = network.directed ? arrowheads(lines, view, clamp(6 * alpha, 0.45, 0.8)) : [];
  return { segments, wedges: wedgeColumns([...shafts, ...heads], network, view) };
}

/** Where there are many arcs, only the heaviest in each square of a grid gets one. */
function arrowheads(lines, view, usualAlpha) {
  const few = lines.length <= ALL_WITH_HEADS;
  const size = few ? 10 : 7;
  const long = lines.filter((line) => view.lengthOf(line) > (few ? 0 : 2 * ROOM_FOR_A_HEAD));
  return (few ? long : heaviestInEachSquare(long, view)).map((line) => {
    const half = size / 2 / view.lengthOf(line);
    const alpha = usualAlpha * Math.sqrt(line.opacity);
    return { line, span: [HEAD_AT - half, HEAD_AT + half], widths: [0.65 * size, 0], alpha };
  });
}

/** A wedge covers a span of its line, from 0 at the sender to 1, and has a width at each end. */
function wedgeColumns(wedges, network, view) {
  const { x, y } = network.discs;
  const columns = { xs: [], ys: [], color: [], alpha: [] };
  for (const {
    line,
    span: [base, tip],
    widths: [wide, narrow],
    alpha,
  } of wedges) {
    const { u, v } = line;
    const [dx, dy, length] = [x[v] - x[u], y[v] - y[u], view.lengthOf(line) || 1];
    const corners = [
      [base, wide],
      [tip, narrow],
      [tip, -narrow],
      [base, -wide],
    ];
    columns.xs.push(corners.map(([along, width]) => x[u] + along * dx - (width / 2 / length) * dy));
    columns.ys.push(corners.map(([along, width]) => y[u] + along * dy + (width / 2 / length) * dx));
    columns.color.push(line.color);
    columns.alpha.push(alpha);
  }
  return columns;
}

function heaviestInEachSquare(lines, view) {
  const heaviest = new Map();
  for (const line of lines) {
    const along = (placeOf) => placeOf(line.u) + HEAD_AT * (placeOf(line.v) - placeOf(line.u));
    const square = [view.leftOf, view.topOf]
      .map((placeOf) => Math.floor(along(placeOf) / ROOM_FOR_A_HEAD))
      .join();
    if (!(heaviest.get(square)?.width >= line.width)) heaviest.set(square, line);
  }
  return [...heaviest.values()];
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
    return {
      u,
      v,
      color,
      width: clamp(strength ** 0.5, 0.6, 2.2),
      opacity: faintness * clamp(strength, 0.3, 1),
    };
  };
  return ties.map(lineOf).reverse();
}

/** Picked nodes lie on top of the dimmed ones, and named nodes have a dark rim. */
function discColumns(network, view, picked, rimmed) {
  const { x, y, rgb } = network.discs;
  const nodes = picked ? [...network.nodes].sort((a, b) => picked[a] - picked[b]) : network.nodes;
  const isFew = picked && nodes.filter((node) => picked[node]).length < FEW_PICKED;
  const radiusOf = (node) =>
    Math.max(view.radiusOf(node), rimmed.has(node) || (isFew && picked[node]) ? 2.2 : 0);
  return {
    x: nodes.map((node) => x[node]),
    y: nodes.map((node) => y[node]),
    size: nodes.map((node) => 2 * radiusOf(node)),
    color: nodes.map((node) => rgbaAt(rgb, node)),
    alpha: nodes.map((node) => (!picked || picked[node] ? 1 : DIMMED)),
    rim: nodes.map((node) => (rimmed.has(node) ? 0x1a1a1aff : 0xffffffff)),
    rimWidth: nodes.map((node) =>
      rimmed.has(node) ? 0.8 : clamp(0.2 * radiusOf(node) - 0.3, 0, 0.8),
    ),
  };
}
