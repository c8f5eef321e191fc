// Small pieces of the page. A string child becomes a text node, so no name is ever read as markup.

const byId = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null));
  return made;
}

function swatch(className, background) {
  const made = element("span", { className });
  made.style.background = background;
  return made;
}

/** A line of a list. With `onclick` it is a button. */
function row(sample, name, aside = "", onclick = null) {
  return element(
    onclick ? "button" : "div",
    { className: "row", title: name, onclick },
    sample,
    element("span", { className: "name" }, name),
    element("span", { className: "aside" }, aside),
  );
}

/** With `useGrouping` "min2", a year gets no comma. */
function numberText(value, useGrouping = true) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return value.toExponential(2);
  const digits = size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", { ...digits, useGrouping });
}
