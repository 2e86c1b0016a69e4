import { call, path } from './api.js';
import { $, act, element, onChange, setPill, setText, span } from './dom.js';

const FAULTS = { nack: 'Unplugged (NACK)', timeout: 'Times out', 'stuck-bus': 'Holds the bus', zeros: 'Reads zeros', ones: 'Reads ones', 'brown-out': 'Browns out once', none: 'No fault' };
const rows = { devices: new Map(), applications: new Map() };

function faultMenu(name) {
  const menu = element(
    'select',
    { className: 'writes simulation', ariaLabel: `Inject a fault into ${name}` },
    element('option', { value: '', hidden: true }, 'Fault'),
    ...Object.entries(FAULTS).map(([value, text]) => element('option', { value }, text)),
  );
  menu.onchange = act(async () => {
    const fault = menu.value;
    menu.value = '';
    await call('PUT', path('sim/faults', name), { fault });
    return `${name}: ${FAULTS[fault]}`;
  });
  return menu;
}

function createRow(kind, { name, onBus }) {
  const row = { label: span(''), state: span('pill'), detail: span('muted'), cause: element('p', { className: 'cause' }) };
  const title = element('div', { className: 'title' }, element('b', {}, name), row.label, row.detail);
  row.line = element('div', { className: 'part' }, title, onBus && faultMenu(name), row.state, row.cause);
  row.line.dataset.part = name;
  row.children = element('ul');
  row.node = element('li', {}, row.line, row.children);
  rows[kind].set(name, row);
}

// Rows are rebuilt only when the wiring changes, so that an open menu stays open.
const layOut = onChange((shape) => {
  for (const [kind, parts] of Object.entries(shape)) {
    rows[kind].clear();
    $(kind).replaceChildren();
    parts.forEach((part) => createRow(kind, part));
    parts.forEach(({ name, parent }) => (rows[kind].get(parent)?.children ?? $(kind)).append(rows[kind].get(name).node));
  }
  $('applications-title').hidden = !shape.applications.length;
  $('device-names').replaceChildren(...shape.devices.map(({ name }) => element('option', { value: name })));
});

/** Shows each device under the one that it is wired to, and the applications. */
export function showTree({ status, port }) {
  const parts = { devices: status.devices.filter(({ state }) => state !== 'idle'), applications: status.applications };
  layOut({
    devices: parts.devices.map(({ name, uses }) => {
      const used = uses.map(port).filter(Boolean);
      const bus = used.find(({ type }) => ['i2c-bus', 'spi-device', 'modbus-bus'].includes(type));
      return { name, parent: (bus ?? used[0])?.device, onBus: Boolean(bus) };
    }),
    applications: parts.applications.map(({ name }) => ({ name })),
  });
  const idle = status.devices.length - parts.devices.length;
  setText($('idle'), idle ? `${idle} more on the board, unused` : '');
  for (const kind of Object.keys(parts)) {
    for (const part of parts[kind]) {
      const row = rows[kind].get(part.name);
      const counts = [part.swaps && `swapped ${part.swaps}×`, part.failures && `failed ${part.failures}×`];
      setText(row.detail, [part.type, ...counts].filter(Boolean).join(' · '));
      row.line.title = [part.bundle, ...part.uses.map((used) => `uses ${used}`)].join('\n');
      row.line.dataset.words = [part.name, part.label, part.type].join(' ');
      setText(row.label, part.label ?? '');
      setPill(row.state, part.state);
      setText(row.cause, part.cause ?? '');
    }
  }
}
