const hasKeyRoutes =
  (await fetch('/api/ai/vault/keys?tenant=acme', { headers: { 'x-demo-tenant': 'acme' } })).status !== 404;
document.getElementById('wrong-server').hidden = hasKeyRoutes;

/** Adds a copy of a template, with these options on its editor. */
function addSection(id, title, options, prepare) {
  const template = document.getElementById(id);
  const section = document.importNode(template.content, true);
  const editor = Object.assign(section.querySelector('rte-editor'), options);
  section.querySelector('h3').textContent = title;
  prepare(section);
  template.before(section);
  return editor;
}

// A real server takes the tenant and the user from a session. This one believes a header.
function addPerson(user, editMode) {
  const options = {
    id: user,
    label: `The ${user}’s view`,
    editMode,
    aiToolkitHeaders: { 'x-demo-tenant': 'acme', 'x-demo-user': user },
  };
  return addSection('person', user, options, (section) =>
    Object.assign(section.querySelector('ai-review-drawer'), { for: user, open: true }),
  );
}

function addTenant(tenant) {
  const headers = { 'x-demo-tenant': tenant };
  const options = {
    label: `Document of ${tenant}`,
    aiToolkitHeaders: headers,
    // The browser's storage knows no tenants, so the key must tell them apart.
    aiToolkitPersistenceKey: `teams/${tenant}/report`,
  };
  addSection('tenant', tenant, options, (section) =>
    Object.assign(section.querySelector('ai-key-settings'), { tenant, headers }),
  );
}

if (hasKeyRoutes) {
  addPerson('owner', 'edit');
  addPerson('reviewer', 'suggest');
  for (const tenant of ['acme', 'globex']) addTenant(tenant);
}
