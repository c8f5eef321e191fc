// Hovering, clicking and zooming. Dragging is BokehJS's, but its wheel would zoom without limit, and
// its pinch hardly at all.

const LONGEST_CLICK = 6; // pixels
const WHEEL_TO_DOUBLE = 300; // pixels

const distanceBetween = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** `onHover` gets an event, or null when the pointer has left or is dragging. */
function listenForGestures(stage, { onHover, onClick }) {
  const on = (type, listener) =>
    stage.container.addEventListener(type, listener, { capture: true, passive: false });
  const down = new Map(); // the latest event of each pointer that is pressed
  let pressed = null; // the event that may become a click
  let pinched = false; // until the next gesture

  on("pointerdown", (event) => {
    if (event.isPrimary) down.clear();
    down.set(event.pointerId, event);
    pinched = down.size > 1;
    if (pinched) event.stopPropagation(); // BokehJS is to see only one finger
    pressed = !pinched && event.button === 0 ? event : null;
  });
  on("pointermove", (event) => {
    onHover(event.buttons ? null : event);
    if (pressed && distanceBetween(pressed, event) > LONGEST_CLICK) pressed = null;
    if (!down.has(event.pointerId)) return;
    const before = [...down.values()];
    down.set(event.pointerId, event);
    if (pinched) event.stopPropagation();
    if (down.size === 2) pinch(stage, before, [...down.values()]);
  });
  on("pointerup", (event) => {
    down.delete(event.pointerId);
    if (pressed) onClick(event);
    pressed = null;
  });
  on("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    const gain = event.ctrlKey && Math.abs(pixels) < 50 ? 5 : 1; // a pinch on a touchpad
    stage.zoomBy(2 ** ((-gain * pixels) / WHEEL_TO_DOUBLE), event, event);
  });
  on("pointercancel", (event) => down.delete(event.pointerId));
  on("pointerleave", () => onHover(null));
}

/** Keeps what is between two fingers between them. */
function pinch(stage, before, after) {
  const middleOf = ([a, b]) => ({
    clientX: (a.clientX + b.clientX) / 2,
    clientY: (a.clientY + b.clientY) / 2,
  });
  const factor = distanceBetween(...after) / distanceBetween(...before) || 1;
  stage.zoomBy(factor, middleOf(before), middleOf(after));
}
