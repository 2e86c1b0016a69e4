export const $ = (id) => document.getElementById(id);

/** Makes an element. Strings become text nodes, so nothing that the unit sends is ever parsed as markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export const span = (className, text) => element('span', { className }, text);

/** Leaves equal text alone, so that a selection survives and screen readers stay quiet. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function setPill(node, state, text = state.replace('-', ' ')) {
  node.dataset.state = state;
  setText(node, text);
  return node;
}

export const pill = (state) => setPill(span('pill'), state);

/** Returns a function that calls `action` only when its argument differs from the last one. */
export function onChange(action) {
  let last;
  return (value) => {
    const text = JSON.stringify(value);
    if (text !== last) action(value);
    last = text;
  };
}

let toastTimer;

export function toast(text, failed = false) {
  Object.assign($('toast'), { textContent: text, className: failed ? 'failed' : '', hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($('toast').hidden = true), failed ? 8000 : 2500);
}

/** Makes an event handler that shows the text that `work` returns, or why it failed. */
export const act = (work) => async (event) => {
  event?.preventDefault();
  try {
    const done = await work();
    if (done) toast(done);
  } catch (error) {
    toast(error.message, true);
  }
};
