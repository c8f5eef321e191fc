// Ties the parts together: what is chosen, what that makes the page show, and the reader's gestures.

const TIE_BOLDNESS = 1.6; // of a chosen node's lines, beside the usual ones
const SETTLING_MS = 120;
const PIXELS_PER_NAME = 9000; // of the picture's area, where names are thickest
const NAMED_TIES = 28;

class Explorer {
  constructor(network) {
    this.network = network;
    this.stage = new Stage(byId("plot"), network, () => this.onMove());
    this.labels = new Labels(byId("labels"), network.names);
    this.legend = new Legend(byId("legend"), network, (entry) =>
      this.pick(entry === this.entry ? null : entry),
    );
    this.search = new Search(byId("search"), byId("matches"), network, (node) => this.visit(node));
    this.setChoice({});
  }

  async start() {
    this.draw();
    await this.stage.show();
    this.listen();
  }

  /** At most one is chosen: a node with its ties, or an entry of the legend. `picked` marks nodes. */
  setChoice({ node = null, ties = [], entry = null, picked = null }) {
    Object.assign(this, { node, ties, entry, picked });
    this.legend.mark(entry);
    const actions = { visit: (other) => this.visit(other), close: () => this.pick(null) };
    byId("details").replaceChildren(
      ...(node === null ? [] : detailsOf(this.network, node, ties, actions)),
    );
    byId("details").hidden = node === null;
  }

  pick(entry) {
    const picked =
      entry === null
        ? null
        : Uint8Array.from(this.network.legend.entryOf, (each) => each === entry);
    this.setChoice({ entry, picked });
    const view = this.stage.view();
    const members = picked ? this.network.nodes.filter((node) => picked[node]) : [];
    if (members.filter((node) => view.shows(node)).length < members.length / 2) this.stage.fit();
    this.draw();
  }

  choose(node) {
    const ties = this.network.tiesOf(node);
    const picked = new Uint8Array(this.network.nodes.length);
    for (const { other } of ties) picked[other] = 1;
    picked[node] = 2;
    this.setChoice({ node, ties, picked });
    byId("details").parentElement.scrollTop = 0;
    this.draw();
  }

  /** Goes to the node, so near that most of its ties are just in view. */
  visit(node) {
    const { x, y } = this.network.discs;
    const distances = this.network
      .tiesOf(node)
      .map(({ other }) => Math.hypot(x[other] - x[node], y[other] - y[node]));
    const reach = Float64Array.from(distances).sort()[Math.floor(0.75 * distances.length)] ?? 0;
    const room = (0.45 * Math.min(this.stage.width, this.stage.height)) / this.stage.fitScale;
    const most = Math.max(Math.sqrt(this.network.nodes.length) / 15, 1.5);
    this.stage.lookAt([x[node], y[node]], clamp(room / reach, 1, most));
    this.choose(node);
    byId("stage").scrollIntoView({ block: "nearest" });
  }

  draw() {
    clearTimeout(this.settling);
    const { network, stage, picked } = this;
    const view = stage.view();
    const inView = network.nodes.map((node) => view.shows(node, 0.1));
    const lines =
      this.node === null
        ? drawnLines(network, inView, picked)
        : tieLines(network, this.node, this.ties);
    const named = this.labels.place(
      this.nodesToName().filter((node) => view.shows(node)),
      this.nameCount(view),
      view,
      this.node,
    );
    const rimmed = new Set(named.length < network.nodes.length ? named : []);
    this.lineCount = lines.length;
    stage.paint({
      ...lineColumns(lines, network, view, this.node === null ? 1 : TIE_BOLDNESS),
      discs: discColumns(network, view, picked, rimmed),
    });
    document.body.dataset.drawn = "true";
  }

  /** In order of importance. */
  nodesToName() {
    const { named, largestFirst } = this.network;
    const neighbors = this.ties.map(({ other }) => other);
    if (this.node !== null) return [...new Set([this.node, ...neighbors])];
    if (this.picked) return largestFirst.filter((node) => this.picked[node]);
    return [...new Set([...named, ...largestFirst])];
  }

  nameCount({ zoom, width, height }) {
    const room = Math.min(width / 700, 1); // on a phone, names would hide a large network
    const atFirst = this.network.named.length * (this.network.nodes.length > 500 ? room : 1);
    const first = this.picked ? NAMED_TIES * room : atFirst;
    const added = Math.min(15 * Math.max(zoom - 1, 0), (width * height) / PIXELS_PER_NAME);
    return Math.round(first + added);
  }

  onMove() {
    delete document.body.dataset.drawn;
    this.hover(null);
    this.labels.follow(this.stage.view());
    this.stage.layers.segments.visible = this.lineCount <= MANY_LINES;
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.draw(), SETTLING_MS);
  }

  /** The node whose rim is nearest to the pointer, if one is within reach. */
  nodeAt(event) {
    const view = this.stage.view();
    const { x, y } = this.network.discs;
    const [atX, atY] = this.stage.pointAt(event);
    let [nearest, least] = [null, event.pointerType === "touch" ? 14 : 5];
    for (const node of this.network.nodes) {
      const gap = Math.hypot(x[node] - atX, y[node] - atY) * view.scale - view.radiusOf(node);
      if (gap < least) [nearest, least] = [node, gap];
    }
    return nearest;
  }

  hover(node) {
    const [ring, tooltip] = [byId("ring"), byId("tooltip")];
    ring.hidden = tooltip.hidden = node === null;
    byId("plot").style.cursor = node === null ? "" : "pointer";
    if (node === null) return;
    const view = this.stage.view();
    const [x, y, radius] = [view.leftOf(node), view.topOf(node), view.radiusOf(node) + 3];
    Object.assign(ring.style, {
      left: `${x}px`,
      top: `${y}px`,
      width: `${2 * radius}px`,
      height: `${2 * radius}px`,
    });
    tooltip.replaceChildren(...tooltipOf(this.network, node));
    const { offsetWidth, offsetHeight } = tooltip;
    const left = x < view.width / 2 ? x + radius + 8 : x - radius - 8 - offsetWidth;
    tooltip.style.left = `${clamp(left, 0, view.width - offsetWidth)}px`;
    tooltip.style.top = `${clamp(y - 16, 0, view.height - offsetHeight)}px`;
  }

  listen() {
    const { stage } = this;
    listenForGestures(stage, {
      onHover: (event) => this.hover(event && this.nodeAt(event)),
      onClick: (event) => {
        const node = this.nodeAt(event);
        this.hover(null);
        if (node === null) this.pick(null);
        else this.choose(node);
      },
    });
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.pick(null));
    byId("zoom-in").onclick = () => stage.lookAt(stage.centre, stage.zoom * 1.6);
    byId("zoom-out").onclick = () => stage.lookAt(stage.centre, stage.zoom / 1.6);
    byId("fit").onclick = () => stage.fit();
  }
}

await new Explorer(new Network(byId("data").textContent)).start();
