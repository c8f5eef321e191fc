// The text box that finds a node by its name, id or attributes, whatever the case and the accents.

const MOST_MATCHES = 8;

const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .trim();

class Search {
  constructor(input, list, network, visit) {
    Object.assign(this, { input, list, network, visit, matches: [], current: 0 });
    input.addEventListener("input", () => this.update());
    input.addEventListener("keydown", (event) => this.onKey(event));
    input.addEventListener("blur", () => (list.hidden = true));
    list.addEventListener("mousedown", (event) => event.preventDefault()); // a blur would hide it first
  }

  /** The best matches first, and among equals the largest node. */
  find(typed) {
    const { names, ids, attributes, largestFirst } = this.network;
    const query = folded(typed);
    this.foldedNames ??= names.map(folded);
    this.foldedAttributes ??= attributes.map(({ texts, index }) => ({
      texts: texts.map((text) => folded(text ?? "")),
      index,
    }));
    const tests = [
      (name, node) => names[node] === typed,
      (name) => name === query,
      (name, node) => ids?.[node] === typed.trim(),
      (name) => name.startsWith(query),
      (name) => name.includes(` ${query}`),
      (name) => query.split(/\s+/).every((word) => name.includes(word)),
      (name, node) => this.foldedAttributes.some((column) => textAt(column, node).includes(query)),
    ];
    const found = tests.map(() => []);
    for (const node of largestFirst) {
      found[tests.findIndex((test) => test(this.foldedNames[node], node))]?.push(node);
    }
    return found.flat();
  }

  update() {
    const typed = this.input.value;
    this.list.hidden = typed.trim() === "";
    const found = this.list.hidden ? [] : this.find(typed);
    this.matches = found.slice(0, MOST_MATCHES);
    this.list.replaceChildren(...this.matches.map((node) => this.rowOf(node)));
    if (found.length === 0) this.list.append(element("p", {}, `No name matches “${typed}”.`));
    if (found.length > MOST_MATCHES)
      this.list.append(element("p", {}, `and ${numberText(found.length - MOST_MATCHES)} more`));
    this.moveTo(0);
  }

  /** The id tells namesakes apart. */
  rowOf(node) {
    const { network } = this;
    return row(
      swatch("dot", network.colorOf(node)),
      network.names[node],
      network.idOf(node) ?? "",
      () => this.choose(node),
    );
  }

  moveTo(place) {
    this.current = clamp(place, 0, this.matches.length - 1);
    [...this.list.children].forEach((each, i) =>
      each.classList.toggle("current", i === this.current),
    );
  }

  onKey(event) {
    if (event.isComposing || !["Enter", "ArrowDown", "ArrowUp", "Escape"].includes(event.key))
      return;
    event.preventDefault();
    if (event.key === "Escape") return this.input.blur();
    if (this.list.hidden) this.update();
    else if (event.key !== "Enter")
      this.moveTo(this.current + (event.key === "ArrowDown" ? 1 : -1));
    if (event.key === "Enter" && this.matches.length) this.choose(this.matches[this.current]);
  }

  choose(node) {
    this.list.hidden = true;
    // A phone's keyboard would cover the picture. Elsewhere the next name replaces this one.
    if (matchMedia("(pointer: coarse)").matches) this.input.blur();
    else this.input.select();
    this.visit(node);
  }
}
