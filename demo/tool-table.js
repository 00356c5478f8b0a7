/** Shows an MCP tool's progress, and draws a result that has `columns` and `rows` as a table. */
export function drawToolData({ type, data }, api) {
  if (type === 'notification') return api.setLoadingMessage(data.message ?? 'Asking a tool…');
  api.clearLoadingMessage();
  const { columns, rows } = data.structuredContent ?? {};
  if (!columns || !rows) return undefined;

  const table = document.createElement('table');
  const addRow = (section, tag, values) =>
    section
      .insertRow()
      .append(...values.map((textContent) => Object.assign(document.createElement(tag), { textContent })));
  addRow(table.createTHead(), 'th', columns);
  const body = table.createTBody();
  for (const row of rows) addRow(body, 'td', row);
  return api.insertCustomElement(table);
}
