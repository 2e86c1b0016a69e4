import { call, path } from './api.js';
import { $, act, element, setText, span } from './dom.js';
import { createPlot } from './plot.js';

const tiles = new Map();

function format(port, value) {
  if (value === undefined) return '–';
  if (port.type.startsWith('binary')) return value ? 'on' : 'off';
  const size = Math.abs(value);
  return value.toFixed(port.unit === '%' ? 1 : size >= 1000 || port.unit === 'rpm' ? 0 : size >= 10 ? 2 : 3);
}

const button = (text, work) => element('button', { type: 'button', onclick: act(work) }, text);

async function write(port, value) {
  const done = await call('PUT', path('ports', port.name), { value });
  return `${port.name} is ${format(port, done.value)} ${port.unit ?? ''}`;
}

function actuatorControls(port) {
  const slider = element('input', { type: 'range', min: 0, max: 100, ariaLabel: `Set ${port.name}` });
  const field = element('input', { size: 4, required: true, placeholder: '%', ariaLabel: `Percent for ${port.name}` });
  const set = act(() => write(port, field.value).finally(() => slider.blur()));
  slider.oninput = () => (field.value = slider.value);
  slider.onchange = set;
  return {
    node: element('form', { className: 'row writes', onsubmit: set }, slider, field, element('button', {}, 'Set')),
    follow(value) {
      if (!slider.matches(':focus, :active') && value !== undefined) slider.value = value;
    },
  };
}

const switchControls = (port) => ({
  node: element(
    'div',
    { className: 'row writes' },
    button('On', () => write(port, true)),
    button('Off', () => write(port, false)),
  ),
});

function simulationControls(port) {
  const route = path('sim/ports', port.name);
  const placeholder = port.type === 'sensor' ? `Simulate ${port.unit}` : 'Simulate on or off';
  const field = element('input', { required: true, placeholder, ariaLabel: `Simulated value of ${port.name}` });
  const hold = async () => {
    await call('PUT', route, { value: field.value });
    return `${port.name} is held at ${field.value}`;
  };
  const release = async () => {
    await call('DELETE', route);
    field.value = '';
    return `${port.name} follows the simulation again`;
  };
  const form = { className: 'row writes simulation', onsubmit: act(hold) };
  return { node: element('form', form, field, element('button', {}, 'Hold'), button('Release', release)) };
}

const CONTROLS = {
  sensor: simulationControls,
  'binary-input': simulationControls,
  actuator: actuatorControls,
  'binary-output': switchControls,
};

function valueTile(port) {
  const [value, aside, cause] = [span('value'), span('aside'), element('p', { className: 'cause' })];
  const chart = element('div', { className: 'plot' });
  const controls = CONTROLS[port.type](port);
  const output = ['actuator', 'binary-output'].includes(port.type);
  let latest = port;
  let pointed = null;
  const label = () => {
    setText(value, format(port, pointed ?? latest.value));
    value.classList.toggle('muted', pointed !== null);
  };
  const plot = createPlot(chart, port, (under) => {
    pointed = under;
    label();
  });
  return {
    parts: [element('h2', {}, port.name, aside), element('p', {}, value, span('unit', port.unit)), chart, cause, controls.node],
    destroy: plot.destroy,
    update(now) {
      latest = now;
      label();
      setText(cause, now.error ?? '');
      setText(aside, output && now.users.length ? `used by ${now.users.join(', ')}` : '');
      plot.add(now.value);
      controls.follow?.(now.value);
    },
  };
}

function displayTile(port) {
  const canvas = element('canvas', { width: 128, height: 64, role: 'img', ariaLabel: `Screen of ${port.name}` });
  const cause = element('p', { className: 'cause' });
  let fetching = false;
  const draw = ({ width, height, pixels }) => {
    const image = new ImageData(width, height);
    [...atob(pixels)].forEach((pixel, i) => image.data.set([165, 235, 255, pixel.charCodeAt(0)], 4 * i));
    Object.assign(canvas, { width, height }).getContext('2d').putImageData(image, 0, 0);
    setText(cause, '');
  };
  return {
    parts: [element('h2', {}, port.name, span('aside', 'display')), element('div', { className: 'screen' }, canvas), cause],
    update() {
      if (fetching) return;
      fetching = true;
      call('GET', path('sim/displays', port.name))
        .then(draw, (error) => setText(cause, error.message))
        .finally(() => (fetching = false));
    },
  };
}

/** Keeps one tile for each value, output and simulated display, in the order of the wiring. */
export function showTiles({ status, ports }) {
  const idle = new Set(status.devices.filter(({ state }) => state === 'idle').map(({ name }) => name));
  const shown = ports.filter(
    (port) => !idle.has(port.device) && (port.type in CONTROLS || (port.type === 'display' && status.simulated)),
  );
  const key = (port) => `${port.name} ${port.type} ${port.unit}`;
  const wanted = new Set(shown.map(key));
  for (const [name, tile] of tiles) {
    if (!wanted.has(name)) {
      tile.destroy?.();
      tile.node.remove();
      tiles.delete(name);
    }
  }
  shown.forEach((port, index) => {
    if (!tiles.has(key(port))) {
      const tile = port.type === 'display' ? displayTile(port) : valueTile(port);
      tile.node = element('article', { className: 'card tile' }, ...tile.parts);
      tile.node.dataset.port = port.name;
      $('tiles').insertBefore(tile.node, $('tiles').children[index] ?? null);
      tiles.set(key(port), tile);
    }
    tiles.get(key(port)).update(port);
  });
}
