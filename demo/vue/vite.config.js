import vue from '@vitejs/plugin-vue';

const isCustomElement = (tag) => /^(rte|ai)-/.test(tag);

export default { plugins: [vue({ template: { compilerOptions: { isCustomElement } } })] };
