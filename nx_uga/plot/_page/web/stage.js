// The BokehJS plot, and the part of the layout that it shows. Lengths on screen are in pixels.

const [LEAST_ZOOM, MOST_ZOOM] = [0.5, 300];
const MARGIN = 24;

class Stage {
  /** `onMove` is called whenever the view has changed. */
  constructor(container, network, onMove) {
    Object.assign(this, { container, discs: network.discs, onMove });
    const extent = (values) =>
      2 *
        values.reduce(
          (most, value, node) => Math.max(most, Math.abs(value) + this.discs.radius[node]),
          0,
        ) || 2;
    this.extent = { x: extent(this.discs.x), y: extent(this.discs.y) };
    this.middleNode = network.largestFirst[Math.floor(network.nodes.length / 2)];
    this.plot = Bokeh.Plotting.figure({
      x_range: [-1, 1],
      y_range: [-1, 1],
      x_axis_type: null,
      y_axis_type: null,
      tools: [],
      toolbar_location: null,
      sizing_mode: "stretch_both",
      min_border: 0,
      outline_line_color: null,
      lod_threshold: null, // it would hide most nodes during a gesture
    });
    this.plot.add_tools(new Bokeh.PanTool());
    const fill = { fill_color: "color", fill_alpha: "alpha" };
    const ends = { x0: "x0", y0: "y0", x1: "x1", y1: "y1" };
    const rim = { line_color: "rim", line_alpha: "alpha", line_width: "rimWidth" };
    this.layers = {
      segments: this.addLayer("segment", {
        ...ends,
        line_color: "color",
        line_alpha: "alpha",
        line_width: "width",
      }),
      wedges: this.addLayer("patches", { xs: "xs", ys: "ys", ...fill }, { line_color: null }),
      discs: this.addLayer("scatter", { x: "x", y: "y", size: "size", ...fill, ...rim }),
    };
    this.measure();
    this.fit();
  }

  async show() {
    await Bokeh.Plotting.show(this.plot, this.container);
    for (const range of [this.plot.x_range, this.plot.y_range]) range.change.connect(this.onMove);
    new ResizeObserver(() => this.resize()).observe(this.container);
  }

  /** From the columns of each layer, by its name. */
  paint(columns) {
    for (const [name, layer] of Object.entries(this.layers)) {
      layer.data_source.data = columns[name];
      layer.visible = true;
    }
  }

  /** A glyph whose properties come from the named columns. */
  addLayer(glyph, columns, constants = {}) {
    const data = Object.fromEntries(Object.values(columns).map((field) => [field, []]));
    const fields = Object.fromEntries(
      Object.entries(columns).map(([key, field]) => [key, { field }]),
    );
    return this.plot[glyph]({
      ...fields,
      ...constants,
      source: new Bokeh.ColumnDataSource({ data }),
    });
  }

  measure() {
    this.width = Math.max(this.container.clientWidth, 4 * MARGIN);
    this.height = Math.max(this.container.clientHeight, 4 * MARGIN);
    this.fitScale = Math.min(
      (this.width - MARGIN) / this.extent.x,
      (this.height - MARGIN) / this.extent.y,
    );
  }

  resize() {
    const { centre, zoom } = this;
    const before = [this.width, this.height].join();
    this.measure();
    if ([this.width, this.height].join() !== before) this.lookAt(centre, zoom);
  }

  get centre() {
    const { x_range, y_range } = this.plot;
    return [(x_range.start + x_range.end) / 2, (y_range.start + y_range.end) / 2];
  }

  get zoom() {
    return this.width / (this.plot.x_range.end - this.plot.x_range.start) / this.fitScale;
  }

  lookAt([x, y], zoom) {
    const scale = this.fitScale * clamp(zoom, LEAST_ZOOM, MOST_ZOOM);
    const [across, up] = [this.width / scale / 2, this.height / scale / 2];
    this.plot.x_range.setv({ start: x - across, end: x + across });
    this.plot.y_range.setv({ start: y - up, end: y + up });
  }

  /** What is at the place `from` in the window ends up at the place `to`. */
  zoomBy(factor, from, to) {
    const [heldX, heldY] = this.pointAt(from);
    this.lookAt(this.centre, this.zoom * factor);
    const [[x, y], [centreX, centreY]] = [this.pointAt(to), this.centre];
    this.lookAt([centreX + heldX - x, centreY + heldY - y], this.zoom);
  }

  fit() {
    this.lookAt([0, 0], 1);
  }

  /** The layout's point at a place in the window. */
  pointAt({ clientX, clientY }) {
    const { left, top } = this.container.getBoundingClientRect();
    const [[x, y], scale] = [this.centre, this.fitScale * this.zoom];
    return [
      x + (clientX - left - this.width / 2) / scale,
      y - (clientY - top - this.height / 2) / scale,
    ];
  }

  /** How things map to the screen just now. */
  view() {
    const { width, height, zoom, discs } = this;
    const [middleX, middleY] = this.centre;
    const scale = this.fitScale * zoom;
    // Discs grow more slowly than the distances, so that zooming in makes room between them.
    const growth = this.fitScale * Math.min(zoom, zoom ** 0.5);
    const radiusOf = (node) => clamp(discs.radius[node] * growth, 0.7, 40);
    const leftOf = (node) => width / 2 + (discs.x[node] - middleX) * scale;
    const topOf = (node) => height / 2 - (discs.y[node] - middleY) * scale;
    return {
      width,
      height,
      zoom,
      scale,
      radiusOf,
      usualRadius: radiusOf(this.middleNode) || 1,
      inkedArea:
        Math.min(width, this.extent.x * scale) *
        Math.min(height, Math.max(this.extent.y * scale, height / 3)),
      lengthOf: ({ u, v }) => Math.hypot(discs.x[u] - discs.x[v], discs.y[u] - discs.y[v]) * scale,
      leftOf,
      topOf,
      shows: (node, margin = 0) =>
        Math.max(Math.abs(leftOf(node) / width - 0.5), Math.abs(topOf(node) / height - 0.5)) <
        0.5 + margin,
    };
  }
}
