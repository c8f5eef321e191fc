// What the page says of one node: briefly under the pointer, and in full in the panel.

const FACTS_IN_TOOLTIP = 8;
const TIES_AT_FIRST = 8;
const TIES_PER_CLICK = 100;

function factList(network, node, most = Infinity) {
  const facts = [];
  const group = textAt(network.group, node);
  if (group !== null)
    facts.push([network.group.name || "colour", swatch("dot", network.colorOf(node)), group]);
  if (network.idOf(node) !== null) facts.push(["id", network.idOf(node)]);
  for (const column of network.attributes) {
    const text = textAt(column, node);
    const repeated =
      text === network.names[node] || (column.name === network.group.name && text === group);
    if (text !== null && !repeated) facts.push([column.name, text]);
  }
  const shown = [...facts.slice(0, most), ...degreeFacts(network, node)];
  return element(
    "dl",
    {},
    ...shown.flatMap(([name, ...value]) => [element("dt", {}, name), element("dd", {}, ...value)]),
  );
}

function degreeFacts(network, node) {
  const { totals, weighted } = network.whole;
  const degree = network.degreeOf(node);
  const facts = degree === null ? [] : [["degree", numberText(degree)]];
  if (degree === null || (weighted && totals.length === 1))
    facts.push(["weighted degree", numberText(totals[0][node])]);
  return facts;
}

function tooltipOf(network, node) {
  return [element("strong", {}, network.names[node]), factList(network, node, FACTS_IN_TOOLTIP)];
}

/** `actions.visit` goes to another node, and `actions.close` ends the choice of this one. */
function detailsOf(network, node, ties, actions) {
  const roles = network.whole.totals.map((_, role) => ties.filter((tie) => tie.role === role));
  return [
    element("h2", {}, network.names[node]),
    element("button", { id: "close", ariaLabel: "Close", onclick: actions.close }, "×"),
    factList(network, node),
    element("p", { className: "aside" }, scopeText(network, node)),
    ...roles.flatMap((each) =>
      each.length ? roleSection(network, node, each, actions.visit) : [],
    ),
  ];
}

function scopeText(network, node) {
  const degree = network.degreeOf(node);
  if (degree === null)
    return "The weighted degree is that in the whole graph. It has too many ties to list, so these are only the drawn ones.";
  if (degree === 0) return "This node has no ties in the whole graph.";
  const drawn = network.drawnDegreeOf(node);
  if (drawn >= degree) return "These are its ties in the whole graph.";
  return `These are its ties in the whole graph. The overview draws ${numberText(drawn)} of the ${numberText(degree)}.`;
}

function roleHeading(network, node, ties, count) {
  const { totals, weighted } = network.whole;
  const [{ role, weight, receives }] = ties;
  const noun = network.signed ? (weight < 0 ? "Negative ties" : "Positive ties") : "Ties";
  const title = network.directed ? `${noun} ${receives ? "received" : "sent"}` : noun;
  const color = network.colorOfTie(ties[0]);
  const remarks = [];
  if (weighted && totals.length > 1)
    remarks.push(`total weight ${numberText(Math.sign(weight) * totals[role][node])}`);
  if (count > 1) remarks.push(weighted ? "strongest first" : "best connected first");
  return [
    element("h3", {}, `${title}: ${numberText(count)}`, color && swatch("stroke", color)),
    element("p", { className: "aside" }, remarks.join(", ")),
  ];
}

function roleSection(network, node, ties, visit) {
  const { degrees, weighted, listed } = network.whole;
  const count = degrees ? degrees[ties[0].role][node] : ties.length;
  const known = ties.slice(0, listed);
  const list = element("div", { className: "ties" });
  const more = element("button", { className: "more", onclick: () => extend(TIES_PER_CLICK) });
  const partial = `The page holds only the first ${numberText(known.length)} of the ${numberText(count)}.`;
  const rest = element("p", { className: "aside", hidden: known.length === count }, partial);
  const rowOf = ({ other, weight }) => {
    const dot = swatch("dot", network.colorOf(other));
    return row(dot, network.names[other], weighted ? numberText(weight) : "", () => visit(other));
  };
  function extend(step) {
    list.append(...known.slice(list.children.length).slice(0, step).map(rowOf));
    const left = known.length - list.children.length;
    more.textContent = `Show ${numberText(Math.min(left, TIES_PER_CLICK))} more`;
    more.hidden = left === 0;
  }
  extend(TIES_AT_FIRST);
  return [...roleHeading(network, node, ties, count), list, more, rest];
}
