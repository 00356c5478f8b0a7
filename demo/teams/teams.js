const template = document.getElementById('tenant');
const user = document.getElementById('user');

const hasKeyRoutes =
  (await fetch('/api/ai/vault/keys?tenant=acme', { headers: { 'x-demo-tenant': 'acme' } })).status !== 404;
document.getElementById('wrong-server').hidden = hasKeyRoutes;

for (const tenant of hasKeyRoutes ? ['acme', 'globex'] : []) {
  const section = document.importNode(template.content, true);
  // A real server takes the tenant from a session. This one believes a header.
  const headers = { 'x-demo-tenant': tenant };
  const editor = Object.assign(section.querySelector('rte-editor'), {
    label: `Document of ${tenant}`,
    userName: user.value,
    aiToolkitHeaders: headers,
    // The browser's storage knows no tenants, so the key must tell them apart.
    aiToolkitPersistenceKey: `teams/${tenant}/report`,
  });
  user.addEventListener('input', () => (editor.userName = user.value));
  Object.assign(section.querySelector('ai-key-settings'), { tenant, headers });
  section.querySelector('h2').textContent = tenant;
  template.before(section);
}
