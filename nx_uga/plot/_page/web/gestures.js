// Hovering, clicking and pinching. Dragging and the wheel are BokehJS's; its pinch barely zooms.

const LONGEST_CLICK = 6; // pixels

const distanceBetween = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** `onHover` gets an event, or null when the pointer has left or is dragging. */
function listenForGestures(stage, { onHover, onClick }) {
  const on = (type, listener) =>
    stage.container.addEventListener(type, listener, { capture: true });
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
  on("pointercancel", (event) => down.delete(event.pointerId));
  on("pointerleave", () => onHover(null));
}

/** Keeps what is between two fingers between them. */
function pinch(stage, before, after) {
  const middleOf = ([a, b]) =>
    stage.pointAt((a.clientX + b.clientX) / 2, (a.clientY + b.clientY) / 2);
  const [heldX, heldY] = middleOf(before);
  stage.lookAt(
    stage.centre,
    stage.zoom * (distanceBetween(...after) / distanceBetween(...before) || 1),
  );
  const [[x, y], [centreX, centreY]] = [middleOf(after), stage.centre];
  stage.lookAt([centreX + heldX - x, centreY + heldY - y], stage.zoom);
}
